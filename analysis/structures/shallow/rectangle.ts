// A rectangle as one p-version element (Ribeiro and Petyt 1999, eqs 1-10), with any edges and a rise.

import { InputError } from '../../../engine/input-error.js';
import type { OutlinePlan } from '../../../engine/plans/outline-plan.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import { BandMatrix } from '../../algebra/band-matrix.js';
import { bendingShapes, type LineShape, stretchingShapes } from '../../elements/hierarchical.js';
import { gaussRule, legendre, legendreAt } from '../../elements/legendre.js';
import type { Point } from '../../elements/polygon.js';
import type { Rule } from '../../elements/quadrature.js';
import { addRow, type Row, sumOfRows } from '../../elements/sparse-rows.js';
import { StrainList } from './green-strain.js';
import { type Holding, pinsAgainstDrift, sideHolding } from './holding.js';
import { type Orders, ProductField } from './product-field.js';
import { type Height, heightOf, shiftMetres } from './rise.js';
import { sectionOf } from './section.js';
import type { Discretisation } from './shallow-model.js';

type Rectangle = Extract<OutlinePlan, { shape: 'rectangle' }>;

const USUAL_BENDING_TERMS = 10;
const USUAL_EXTRA_TERMS = 4;
const PLACES_EACH_WAY = 24;
const ROUNDING = 1e-9;
const AXES = [0, 1];
/** w_xx, w_yy and 2 w_xy. */
const CURVATURES: [number, Orders][] = [
  [1, [2, 0]],
  [1, [0, 2]],
  [2, [1, 1]],
];

function unheld(shapes: LineShape[], isHeld: (end: number, isSlope: boolean) => boolean): LineShape[] {
  return shapes.filter(({ end, isSlope = false }) => end === undefined || !isHeld(end, isSlope));
}

/** `ends[axis][end]` is the side at which a coordinate is least or greatest. */
function shiftFields(ends: Holding[][], terms: number, sizes: Point, first: number): ProductField[] {
  const shapes = AXES.map((direction) =>
    AXES.map((axis) =>
      unheld(stretchingShapes(terms), (end) => ends[axis][end][axis === direction ? 'across' : 'along']),
    ),
  );
  const corners = AXES.flatMap((x) => AXES.flatMap((y) => AXES.map((axis) => ({ ends: [x, y], axis })))).map(
    (corner) => ({
      ...corner,
      place: AXES.map((axis) => corner.ends[axis] * sizes[axis]) as Point,
      direction: [1 - corner.axis, corner.axis] as Point,
      moves: AXES.every((axis) => shapes[corner.axis][axis].some(({ end }) => end === corner.ends[axis])),
    }),
  );
  const [held, spare] = [false, true].map((free) => corners.filter(({ moves }) => moves === free));
  const pins = pinsAgainstDrift(held, spare, Math.max(...sizes));
  let next = first;
  return AXES.map((direction) => {
    const isPinned = (x: LineShape, y: LineShape): boolean =>
      pins.some(({ axis, ends: [endX, endY] }) => axis === direction && x.end === endX && y.end === endY);
    const field = new ProductField(shapes[direction], sizes, next, isPinned);
    next += field.columns.length;
    return field;
  });
}

/**
 * The slopes of the nearest polynomial that the motion in the plane can also follow. A free plate can then tilt
 * with no strain at all.
 */
function riseSlopes(height: Height, degree: number, rule: Rule, sizes: Point): (local: Point) => number[] {
  const shapes = Array.from({ length: degree + 1 }, (_, n) => ({ polynomial: legendre(n) }));
  const field = new ProductField([shapes, shapes], sizes, 0);
  const coefficients = new Float64Array(field.columns.length);
  const weighted = rule.map(([place, weight]) =>
    legendreAt(degree + 1, place).map((value, n) => (2 * n + 1) * weight * value),
  );
  for (const [across, [x]] of rule.entries()) {
    for (const [up, [y]] of rule.entries()) {
      const values = weighted[across].flatMap((left) => weighted[up].map((right) => left * right));
      addRow(coefficients, height([x, y]), { columns: field.columns, values });
    }
  }
  return (local) => AXES.map((axis) => field.valueAt(coefficients, local, [1 - axis, axis]));
}

export function rectangleParts(plan: PlatePlan, outline: Rectangle): Discretisation {
  const { bendingTerms = USUAL_BENDING_TERMS, inPlaneTerms = bendingTerms + USUAL_EXTRA_TERMS } = plan;
  const sizes: Point = [outline.lengthMetres, outline.widthMetres];
  const area = sizes[0] * sizes[1];
  const placeOf = (local: Point): Point =>
    AXES.map((axis) => outline.centreMetres[axis] + (local[axis] * sizes[axis]) / 2) as Point;
  const [bottom, right, top, left] = [0, 1, 2, 3].map((side) => sideHolding(plan, side));
  const ends = [
    [left, right],
    [bottom, top],
  ];
  const bent = ends.map((own) =>
    unheld(bendingShapes(bendingTerms), (end, isSlope) => own[end][isSlope ? 'slope' : 'deflection']),
  );
  const w = new ProductField(bent, sizes, 0);
  const [u, v] = shiftFields(ends, inPlaneTerms, sizes, w.columns.length);
  const size = w.columns.length + u.columns.length + v.columns.length;

  const section = sectionOf(plan);
  const [mass, bending] = [0, 1].map(() => new BandMatrix(size, size - 1));
  for (const field of [w, u, v]) field.addMean(mass, area * section.kilogramsPerSquareMetre, [0, 0], [0, 0]);
  for (const [row, [rowScale, rowOrders]] of CURVATURES.entries()) {
    for (const [column, [scale, orders]] of CURVATURES.entries()) {
      w.addMean(bending, area * rowScale * scale * section.bending[row][column], rowOrders, orders);
    }
  }

  // Exact for the fourth power of a slope.
  const rule = gaussRule(Math.max(2 * bendingTerms + 7, inPlaneTerms + 2));
  const height = heightOf(plan);
  const degree = Math.max(inPlaneTerms + 1, bendingTerms + 3);
  const riseAt =
    plan.rise.length === 0 ? () => [0, 0] : riseSlopes((at) => height(placeOf(at)), degree, rule, sizes);
  const strains = new StrainList();
  const pressure = new Float64Array(size);
  for (const [x, weightX] of rule) {
    for (const [y, weightY] of rule) {
      const local: Point = [x, y];
      const share = area * weightX * weightY;
      const rise = riseAt(local);
      const [wx, wy] = AXES.map((axis) => strains.addSlope(w.rowAt(local, [1 - axis, axis]), rise[axis]));
      const shear = sumOfRows([
        [1, u.rowAt(local, [0, 1])],
        [1, v.rowAt(local, [1, 0])],
      ]);
      strains.cells.push({
        strains: [
          strains.addStrain(u.rowAt(local, [1, 0]), [[1 / 2, wx, wx]]),
          strains.addStrain(v.rowAt(local, [0, 1]), [[1 / 2, wy, wy]]),
          strains.addStrain(shear, [[1, wx, wy]]),
        ],
        moduli: section.stretching.map((row) => row.map((modulus) => share * modulus)),
      });
      addRow(pressure, share, w.rowAt(local, [0, 0]));
    }
  }

  const steps = Array.from({ length: PLACES_EACH_WAY + 1 }, (_, step) => (2 * step) / PLACES_EACH_WAY - 1);
  const places = steps.flatMap((x) => steps.map((y) => placeOf([x, y])));
  const inPlane = Array.from(pressure, (_, unknown) => unknown >= w.columns.length);
  const shift = shiftMetres(plan, places, Math.sqrt(area));
  const slenderness = Math.max(...sizes) / Math.min(...sizes);
  return {
    mass,
    bending,
    strains,
    inPlane,
    scales: Float64Array.from(inPlane, (shifts) => (shifts ? shift : plan.thicknessMetres)),
    thicknessMetres: plan.thicknessMetres,
    amplitudeMetres: plan.thicknessMetres,
    kilograms: area * section.kilogramsPerSquareMetre,
    resolvedModes: Math.ceil(0.6 * bendingTerms * Math.max((0.5 * bendingTerms) / slenderness, 1)),
    refinement: 'raise "bendingTerms", or give "elementMetres" to use triangles',
    places,
    pressure,
    rowsAt(place): Row[] {
      const local = AXES.map(
        (axis) => (2 * (place[axis] - outline.centreMetres[axis])) / sizes[axis],
      ) as Point;
      if (place.length !== 2 || !local.every((share) => Math.abs(share) <= 1 + ROUNDING)) {
        const [from, to] = [-1, 1].map((side) =>
          placeOf([side, side]).map((value) => Number(value.toPrecision(9))),
        );
        throw new InputError(
          `the place [${place.join(', ')}] is not on it: give x and y from [${from.join(', ')}] to [${to.join(', ')}] m`,
        );
      }
      return [u, v, w].map((field) => field.rowAt(local, [0, 0]));
    },
  };
}
