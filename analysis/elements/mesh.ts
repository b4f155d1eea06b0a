// Fills any outline with nearly equilateral triangles.
import Delaunator from 'delaunator';
import { InputError } from '../../engine/input-error.js';
import {
  areaOf,
  between,
  contains,
  distance,
  distanceToSide,
  type Point,
  sidesOf,
  signedArea,
  spansAt,
} from './polygon.js';
import type { Shares } from './quadrature.js';

export type Corners = [Point, Point, Point];

export interface Mesh {
  points: Point[];
  /** Each runs anticlockwise. */
  triangles: [number, number, number][];
  /** The points before this one lie on the outline, in its order. */
  rimCount: number;
  /** The points around the outline, and then around each hole. Those of the holes follow the rim's. */
  loops: number[][];
  sideMetres: number;
}

interface MeshOptions {
  holes?: Point[][];
  /** Candidates for the inner points, in place of straight rows. */
  lattice?: Point[];
}

const MAX_POINTS = 20_000;
const MAX_HALVINGS = 10;
const ROW_SHARE = Math.sqrt(3) / 2;
/** Inner points keep this many sides clear of the rim, which avoids slivers. */
const CLEARANCE = 0.55;
const SAME_PLACE_METRES = 1e-6;

function refuseCrossing(outlines: Point[][]): void {
  const sides = outlines.flatMap(sidesOf);
  const corners = outlines.flat();
  const parts = ([from, to]: [Point, Point], [a, b]: [Point, Point]): boolean =>
    signedArea(from, to, a) * signedArea(from, to, b) < 0;
  for (const side of sides) {
    const touching = corners.find(
      (corner) => !side.includes(corner) && distanceToSide(corner, side) < SAME_PLACE_METRES,
    );
    const crossing = sides.some((other) => parts(side, other) && parts(other, side));
    if (touching || crossing) {
      const [from, to] = side.map((corner) => corner.map((value) => Number(value.toFixed(4))).join(', '));
      const met = outlines.length > 1 ? 'itself or a hole' : 'itself';
      throw new InputError(`its outline meets ${met} between [${from}] and [${to}]`);
    }
  }
}

function isInside([outline, ...holes]: Point[][], point: Point): boolean {
  return contains(outline, point) && !holes.some((hole) => contains(hole, point));
}

function rowsOfPoints(outline: Point[], sideMetres: number): Point[] {
  const heights = outline.map(([, y]) => y);
  const left = Math.min(...outline.map(([x]) => x));
  const [bottom, top] = [Math.min(...heights), Math.max(...heights)];
  const rowCount = Math.round((top - bottom) / (ROW_SHARE * sideMetres));
  const points: Point[] = [];
  for (let row = 1; row < rowCount; row++) {
    const y = bottom + ((top - bottom) * row) / rowCount;
    for (const [from, to] of spansAt(outline, y)) {
      const first = Math.floor((from - left) / sideMetres) + (row % 2) / 2;
      for (let x = left + first * sideMetres; x < to; x += sideMetres) {
        if (x > from) points.push([x, y]);
      }
    }
  }
  return points;
}

function insideTriangles(outlines: Point[][], points: Point[]): Mesh['triangles'] {
  const { triangles: nodes } = Delaunator.from(points);
  const triangles: Mesh['triangles'] = [];
  for (let first = 0; first < nodes.length; first += 3) {
    const [a, b, c] = nodes.subarray(first, first + 3);
    const area = signedArea(points[a], points[b], points[c]);
    const centre = between(points[a], between(points[b], points[c], 1 / 2), 2 / 3);
    // Rounding bends a straight side of the rim, and leaves triangles of no area along it.
    if (Math.abs(area) < SAME_PLACE_METRES ** 2 || !isInside(outlines, centre)) continue;
    triangles.push(area > 0 ? [a, b, c] : [a, c, b]);
  }
  return triangles;
}

/** Halves each piece of a rim that a triangle cuts across, until there is none. */
function conformingMesh(outlines: Point[][], firstRims: Point[][], inner: Point[], sideMetres: number): Mesh {
  let rims = firstRims;
  for (let round = 0; round < MAX_HALVINGS && rims.flat().length < MAX_POINTS; round++) {
    const points = [...rims.flat(), ...inner];
    const triangles = insideTriangles(outlines, points);
    const edges = new Set(triangles.flatMap(([a, b, c]) => [`${a} ${b}`, `${b} ${c}`, `${c} ${a}`]));
    let count = 0;
    const loops = rims.map((rim) => rim.map(() => count++));
    rims = loops.map((loop) =>
      loop.flatMap((node, at) => {
        const next = loop[(at + 1) % loop.length];
        const followed = edges.has(`${node} ${next}`) || edges.has(`${next} ${node}`);
        return followed ? [points[node]] : [points[node], between(points[node], points[next], 1 / 2)];
      }),
    );
    if (rims.flat().length === count)
      return { points, triangles, rimCount: loops[0].length, loops, sideMetres };
  }
  throw new InputError('its outline has a slit or a spike too narrow to mesh');
}

/** About how many points a mesh would have. */
export function pointEstimate(outline: Point[], sideMetres: number): number {
  const perimeter = sidesOf(outline).reduce((sum, side) => sum + distance(...side), 0);
  return Math.round(areaOf(outline) / (ROW_SHARE * sideMetres ** 2) + perimeter / sideMetres / 2);
}

/** The outline may run either way round, and may end on its first corner. */
export function meshOutline(corners: Point[], sideMetres: number, options: MeshOptions = {}): Mesh {
  const outlines = [corners, ...(options.holes ?? [])].map((loop) =>
    sidesOf(loop)
      .filter(([from, to]) => distance(from, to) > SAME_PLACE_METRES)
      .map(([from]) => from),
  );
  refuseCrossing(outlines);
  for (const [at, loop] of outlines.entries()) {
    if (loop.length < 3)
      throw new InputError(`${at === 0 ? 'its outline' : `holes[${at - 1}]`} encloses nothing`);
    if (at > 0 && !isInside(outlines.toSpliced(at, 1), loop[0])) {
      throw new InputError(`holes[${at - 1}] lies outside the outline or inside another hole`);
    }
  }
  const estimate = pointEstimate(outlines[0], sideMetres);
  if (estimate > MAX_POINTS) {
    throw new InputError(
      `it is too large to solve, with about ${estimate} nodes where ${MAX_POINTS} is the most; use larger elements`,
    );
  }
  const rims = outlines.map((loop) =>
    sidesOf(loop).flatMap(([from, to]) => {
      const pieces = Math.max(Math.round(distance(from, to) / sideMetres), 1);
      return Array.from({ length: pieces }, (_, piece) => between(from, to, piece / pieces));
    }),
  );
  const sides = outlines.flatMap(sidesOf);
  const inner = (options.lattice ?? rowsOfPoints(outlines[0], sideMetres)).filter(
    (point) =>
      isInside(outlines, point) &&
      sides.every((side) => distanceToSide(point, side) > CLEARANCE * sideMetres),
  );
  return conformingMesh(outlines, rims, inner, sideMetres);
}

export function cornersOf({ points, triangles }: Mesh, triangle: number): Corners {
  return triangles[triangle].map((node) => points[node]) as Corners;
}

/** The triangle under a point, if any. The search begins at `near`. */
export function locate(mesh: Mesh, point: Point, near = 0): { triangle: number; shares: Shares } | undefined {
  const { points, triangles } = mesh;
  for (let step = 0; step < triangles.length; step++) {
    const triangle = (near + step) % triangles.length;
    if (Math.abs(points[triangles[triangle][0]][0] - point[0]) > 4 * mesh.sideMetres) continue;
    const [a, b, c] = cornersOf(mesh, triangle);
    const area = signedArea(a, b, c);
    const shares: Shares = [
      signedArea(point, b, c) / area,
      signedArea(a, point, c) / area,
      signedArea(a, b, point) / area,
    ];
    if (Math.min(...shares) > -1e-9) return { triangle, shares };
  }
  return undefined;
}
