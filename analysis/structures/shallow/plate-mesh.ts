// A plate's triangles, and the ways in which each node may move.

import { InputError } from '../../../engine/input-error.js';
import type { OutlinePlan } from '../../../engine/plans/outline-plan.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import { dot } from '../../algebra/vectors.js';
import { type Mesh, meshOutline, pointEstimate } from '../../elements/mesh.js';
import { isCurved, outlineCorners } from '../../elements/outline.js';
import { areaOf, between, distance, distanceToSide, type Point, sidesOf } from '../../elements/polygon.js';
import { type Holding, holdingOf, pinsAgainstDrift, sideHolding } from './holding.js';

const USUAL_NODES = 1000;
const MOST_NODES = 6000;
/** A corner that turns by less than 25° is taken for part of a curve. */
const GENTLE_COSINE = 0.906;
const AXES: Point[] = [
  [1, 0],
  [0, 1],
];

/** Rings of 6, 12, 18... points keep a disc's modes in exact pairs. */
function rings(
  { radiusMetres, centreMetres: [x, y] }: OutlinePlan & { shape: 'disc' },
  count: number,
): Point[] {
  return Array.from({ length: count }, (_, ring) =>
    Array.from({ length: Math.max(6 * ring, 1) }, (_, step): Point => {
      const [radius, radians] = [(radiusMetres * ring) / count, (Math.PI * step) / (3 * Math.max(ring, 1))];
      return [x + radius * Math.cos(radians), y + radius * Math.sin(radians)];
    }),
  ).flat();
}

export function plateMesh(plan: PlatePlan): Mesh {
  const { outline } = plan;
  const fine = outlineCorners(outline, 0);
  const perimeter = sidesOf(fine).reduce((sum, side) => sum + distance(...side), 0);
  // The second term keeps the rim of a long thin strip from taking too many nodes.
  const usual = Math.max(Math.sqrt((1.25 * areaOf(fine)) / USUAL_NODES), perimeter / USUAL_NODES);
  const side = plan.elementMetres ?? usual;
  const estimate = pointEstimate(fine, side);
  if (estimate > MOST_NODES) {
    throw new InputError(
      `it is too large to solve, with about ${estimate} nodes where ${MOST_NODES} is the most; raise "elementMetres"`,
    );
  }
  const corners = outlineCorners(outline, side);
  const holes = plan.holes.map((hole) => outlineCorners(hole.outline, side));
  if (outline.shape !== 'disc') return meshOutline(corners, side, { holes });
  const count = corners.length / 6;
  return meshOutline(corners, outline.radiusMetres / count, { holes, lattice: rings(outline, count) });
}

/** The directions along which a node's slope, and its shift in the plane, are free: two, one or none. */
export interface Freedom {
  deflects: boolean;
  slopes: Point[];
  shifts: Point[];
}

function normal([x, y]: Point): Point {
  return [-y, x];
}

function heading(from: Point, to: Point): Point {
  return [(to[0] - from[0]) / distance(from, to), (to[1] - from[1]) / distance(from, to)];
}

/** What is left of the free directions once one more direction is held. */
function without(free: Point[], held: Point): Point[] {
  if (free.length === 2) return [normal(held)];
  return free.filter((direction) => Math.abs(dot(direction, held)) < 1e-6);
}

function hold(freedom: Freedom, { deflection, slope, across, along }: Holding, tangent: Point): void {
  if (deflection) freedom.deflects = false;
  if (deflection) freedom.slopes = without(freedom.slopes, tangent);
  if (slope) freedom.slopes = without(freedom.slopes, normal(tangent));
  if (along) freedom.shifts = without(freedom.shifts, tangent);
  if (across) freedom.shifts = without(freedom.shifts, normal(tangent));
}

function holdingAt(plan: PlatePlan, loop: number, place: Point): Holding {
  if (loop > 0) return holdingOf(plan.holes[loop - 1].edge, plan.holes[loop - 1].inPlane);
  if (isCurved(plan.outline)) return sideHolding(plan, 0);
  const gaps = sidesOf(outlineCorners(plan.outline, 0)).map((side) =>
    distance(...side) > 0 ? distanceToSide(place, side) : Number.POSITIVE_INFINITY,
  );
  return sideHolding(plan, gaps.indexOf(Math.min(...gaps)));
}

export function freedomsOf(plan: PlatePlan, { points, loops }: Mesh, spanMetres: number): Freedom[] {
  const freedoms = points.map((): Freedom => ({ deflects: true, slopes: AXES, shifts: AXES }));
  for (const [index, loop] of loops.entries()) {
    const curved = isCurved(index === 0 ? plan.outline : plan.holes[index - 1].outline);
    const pieces = sidesOf(loop.map((node) => points[node])).map(([from, to]) => ({
      tangent: heading(from, to),
      holding: holdingAt(plan, index, between(from, to, 1 / 2)),
    }));
    for (const [at, node] of loop.entries()) {
      const [before, after] = [pieces[(at + loop.length - 1) % loop.length], pieces[at]];
      // Holding the slope along both pieces of a curve would clamp it (Babuška's paradox).
      const smooth = curved || dot(before.tangent, after.tangent) > GENTLE_COSINE;
      const mean = heading([0, 0], between(before.tangent, after.tangent, 1 / 2));
      for (const { holding, tangent } of [before, after])
        hold(freedoms[node], holding, smooth ? mean : tangent);
    }
  }
  const rim = loops.flat();
  const held = rim.flatMap((node) => {
    const { shifts } = freedoms[node];
    return (shifts.length === 0 ? AXES : shifts.length === 1 ? [normal(shifts[0])] : []).map((direction) => ({
      place: points[node],
      direction,
    }));
  });
  const spare = rim.flatMap((node) =>
    freedoms[node].shifts.map((direction) => ({ node, place: points[node], direction })),
  );
  for (const { node, direction } of pinsAgainstDrift(held, spare, spanMetres)) {
    freedoms[node].shifts = without(freedoms[node].shifts, direction);
  }
  return freedoms;
}
