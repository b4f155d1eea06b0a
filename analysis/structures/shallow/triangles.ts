// A plate of any outline: discrete Kirchhoff triangles that also stretch.

import { InputError } from '../../../engine/input-error.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import { dot } from '../../algebra/vectors.js';
import { assemble, type Element, emptyElement } from '../../elements/assembly.js';
import { deflectionAt, PLATE_FREEDOMS } from '../../elements/kirchhoff-triangle.js';
import { cornersOf, locate, type Mesh } from '../../elements/mesh.js';
import { bendingElements } from '../../elements/plate.js';
import { between, distance, type Point, sidesOf, signedArea } from '../../elements/polygon.js';
import type { Shares } from '../../elements/quadrature.js';
import { addRow, type Row, sumOfRows } from '../../elements/sparse-rows.js';
import type { Place } from '../model.js';
import { type Freedom, freedomsOf, plateMesh } from './plate-mesh.js';
import { heightOf, shiftMetres } from './rise.js';
import { sectionOf } from './section.js';
import type { Discretisation } from './shallow-model.js';
import { type NodeRows, sideStrains } from './side-strains.js';

/** A node's deflection, its slope in two directions, and its shift in two. */
const FREEDOMS = 5;
const [SLOPES, SHIFTS] = [1, 3];
const NODES_PER_RESOLVED_MODE = 35;
/** A curved rim passes outside the triangles by less than this share of a side. */
const RIM_SHARE = 0.1;
/** Exact for the deflection's cubic. */
const CUBIC_RULE: [Shares, number][] = [
  [[1 / 3, 1 / 3, 1 / 3], -27 / 48],
  [[0.6, 0.2, 0.2], 25 / 48],
  [[0.2, 0.6, 0.2], 25 / 48],
  [[0.2, 0.2, 0.6], 25 / 48],
];

/** Turns a bending element's slopes into each node's own directions, and adds the mass of its shifts. */
function widened(bent: Element, freedoms: Freedom[], kilograms: number): Element {
  const element = emptyElement(bent.nodes, FREEDOMS);
  const size = 3 * FREEDOMS;
  const shares = bent.nodes.flatMap((node, corner) => [
    { narrow: PLATE_FREEDOMS * corner, wide: FREEDOMS * corner, weight: 1 },
    ...freedoms[node].slopes.flatMap((direction, own) =>
      direction.map((weight, axis) => ({
        narrow: PLATE_FREEDOMS * corner + 1 + axis,
        wide: FREEDOMS * corner + SLOPES + own,
        weight,
      })),
    ),
  ]);
  for (const row of shares) {
    for (const column of shares) {
      const [from, to] = [row.narrow * 3 * PLATE_FREEDOMS + column.narrow, row.wide * size + column.wide];
      element.stiffness[to] += row.weight * column.weight * bent.stiffness[from];
      element.mass[to] += row.weight * column.weight * bent.mass[from];
    }
  }
  const shifts = bent.nodes.flatMap((node, corner) =>
    freedoms[node].shifts.map((direction, own) => ({
      node,
      direction,
      wide: FREEDOMS * corner + SHIFTS + own,
    })),
  );
  for (const row of shifts) {
    for (const column of shifts) {
      const share = row.node === column.node ? 1 / 6 : 1 / 12;
      element.mass[row.wide * size + column.wide] = share * kilograms * dot(row.direction, column.direction);
    }
  }
  return element;
}

/** The triangle under a place, or under the nearest point of the rim if that is very near. */
function find(mesh: Mesh, place: Place): { triangle: number; shares: Shares } {
  const point: Point = [place[0], place[1]];
  const onRim = (): Point => {
    const feet = mesh.loops
      .flatMap((loop) => sidesOf(loop.map((node) => mesh.points[node])))
      .map(([from, to]) => {
        const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
        return between(from, to, Math.min(Math.max(along / distance(from, to) ** 2, 0), 1));
      });
    const nearest = feet.reduce((best, foot) =>
      distance(point, foot) < distance(point, best) ? foot : best,
    );
    return distance(point, nearest) < RIM_SHARE * mesh.sideMetres ? nearest : point;
  };
  const found = place.length === 2 ? (locate(mesh, point) ?? locate(mesh, onRim())) : undefined;
  if (found !== undefined) return found;
  throw new InputError(
    `the place [${place.join(', ')}] is not on it: give x and y inside its outline, in metres`,
  );
}

export function triangleParts(plan: PlatePlan): Discretisation {
  const { thicknessMetres: thickness } = plan;
  const mesh = plateMesh(plan);
  const areas = mesh.triangles.map((_, triangle) => signedArea(...cornersOf(mesh, triangle)));
  const area = areas.reduce((sum, own) => sum + own, 0);
  const span = Math.sqrt(area);
  const freedoms = freedomsOf(plan, mesh, span);
  const { stretching, bending, kilogramsPerSquareMetre } = sectionOf(plan);
  const moduli = bending.map((row) => row.map((modulus) => (12 * modulus) / thickness ** 3));
  const { stiffness, mass, rows } = assemble({
    nodeCount: mesh.points.length,
    freedomsPerNode: FREEDOMS,
    elements: bendingElements(mesh, thickness, moduli, kilogramsPerSquareMetre / thickness).map(
      (bent, triangle) => widened(bent, freedoms, kilogramsPerSquareMetre * areas[triangle]),
    ),
    isFixed(node, own) {
      const { deflects, slopes, shifts } = freedoms[node];
      return own < SLOPES
        ? !deflects
        : own < SHIFTS
          ? own - SLOPES >= slopes.length
          : own - SHIFTS >= shifts.length;
    },
  });

  const nodes = freedoms.map(({ slopes, shifts }, node): NodeRows => {
    const along = (first: number, free: Point[], direction: Point): Row => ({
      columns: free.map((_, own) => rows[FREEDOMS * node + first + own]),
      values: free.map((own) => dot(own, direction)),
    });
    return {
      deflection: { columns: [rows[FREEDOMS * node]], values: [1] },
      slopeAlong: (direction) => along(SLOPES, slopes, direction),
      shiftAlong: (direction) => along(SHIFTS, shifts, direction),
    };
  });
  const deflectionRow = (triangle: number, shares: Shares): Row => {
    const weights = deflectionAt(cornersOf(mesh, triangle), shares);
    return sumOfRows(
      mesh.triangles[triangle].flatMap((node, corner): [number, Row][] => [
        [weights[3 * corner], nodes[node].deflection],
        [1, nodes[node].slopeAlong([weights[3 * corner + 1], weights[3 * corner + 2]])],
      ]),
    );
  };
  const pressure = new Float64Array(mass.size);
  for (const [triangle, own] of areas.entries()) {
    for (const [shares, weight] of CUBIC_RULE)
      addRow(pressure, weight * own, deflectionRow(triangle, shares));
  }
  const kinds = [...rows.keys()].filter((at) => rows[at] >= 0).sort((a, b) => rows[a] - rows[b]);
  const [slope, shift] = [(4 * thickness) / span, shiftMetres(plan, mesh.points, span)];
  return {
    mass,
    bending: stiffness,
    strains: sideStrains(mesh, nodes, heightOf(plan), stretching),
    inPlane: kinds.map((at) => at % FREEDOMS >= SHIFTS),
    scales: Float64Array.from(kinds, (at) => [thickness, slope, slope, shift, shift][at % FREEDOMS]),
    thicknessMetres: thickness,
    amplitudeMetres: thickness,
    kilograms: area * kilogramsPerSquareMetre,
    resolvedModes: Math.ceil((mesh.points.length - mesh.rimCount + 1) / NODES_PER_RESOLVED_MODE),
    refinement: `set "elementMetres" below ${Number(mesh.sideMetres.toPrecision(2))}`,
    places: mesh.points,
    pressure,
    rowsAt(place) {
      const { triangle, shares } = find(mesh, place);
      const shiftRow = (direction: Point): Row =>
        sumOfRows(
          mesh.triangles[triangle].map((node, corner) => [shares[corner], nodes[node].shiftAlong(direction)]),
        );
      return [shiftRow([1, 0]), shiftRow([0, 1]), deflectionRow(triangle, shares)];
    },
  };
}
