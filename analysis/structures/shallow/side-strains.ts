// The stretching of a triangle, from the mean strain along each of its sides. That is the lowest Regge
// element: it lets a sheet bend without stretching wherever the true one can. Strains taken at points
// would lock.
import { inverse, Matrix } from 'ml-matrix';
import { gaussRule } from '../../elements/legendre.js';
import { cornersOf, type Mesh } from '../../elements/mesh.js';
import { between, distance, type Point, signedArea } from '../../elements/polygon.js';
import { type Row, sumOfRows } from '../../elements/sparse-rows.js';
import { type Product, StrainList } from './green-strain.js';
import type { Height } from './rise.js';

/** How a node moves, from the unknowns. */
export interface NodeRows {
  deflection: Row;
  slopeAlong(direction: Point): Row;
  shiftAlong(direction: Point): Row;
}

const RULE = gaussRule(4);

/** The slope of the rise along a side as a series in P0, P1 and P2, integrated by parts. */
function riseTerms(height: Height, from: Point, to: Point): number[] {
  const [first, last] = [height(from), height(to)];
  let [mean, moment] = [0, 0];
  for (const [place, weight] of RULE) {
    const inner = weight * height(between(from, to, (1 + place) / 2));
    mean += inner;
    moment += place * inner;
  }
  const terms = [last - first, 3 * (last + first - 2 * mean), 5 * (last - first - 6 * moment)];
  return terms.map((term) => term / distance(from, to));
}

export function sideStrains(mesh: Mesh, nodes: NodeRows[], height: Height, moduli: number[][]): StrainList {
  const list = new StrainList();
  const known = new Map<number, { strain: number; weights: number[] }>();
  const sideOf = (first: number, last: number): { strain: number; weights: number[] } => {
    const [from, to] = [mesh.points[first], mesh.points[last]];
    const length = distance(from, to);
    const tangent: Point = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    const change = (start: Row, end: Row, scale: number): Row =>
      sumOfRows([
        [-scale, start],
        [scale, end],
      ]);
    const chord = change(nodes[first].deflection, nodes[last].deflection, 1 / length);
    const [start, end] = [first, last].map((node) => nodes[node].slopeAlong(tangent));
    // The deflection is cubic along a side, so its slope has three of Legendre's terms.
    const wave = sumOfRows([
      [1 / 2, start],
      [1 / 2, end],
      [-1, chord],
    ]);
    const rises = riseTerms(height, from, to);
    const products = [chord, change(start, end, 1 / 2), wave].map((row, n): Product => {
      const slope = list.addSlope(row, rises[n]);
      return [1 / (2 * (2 * n + 1)), slope, slope];
    });
    const stretch = change(nodes[first].shiftAlong(tangent), nodes[last].shiftAlong(tangent), 1 / length);
    const [c, s] = tangent;
    return { strain: list.addStrain(stretch, products), weights: [c * c, s * s, c * s] };
  };
  const sheet = new Matrix(moduli);
  for (const [triangle, corners] of mesh.triangles.entries()) {
    const sides = corners.map((node, at) => {
      const [first, last] = [node, corners[(at + 1) % 3]].sort((a, b) => a - b);
      const key = first * mesh.points.length + last;
      const side = known.get(key) ?? sideOf(first, last);
      known.set(key, side);
      return side;
    });
    const toAxes = inverse(new Matrix(sides.map(({ weights }) => weights)));
    const area = signedArea(...cornersOf(mesh, triangle));
    list.cells.push({
      strains: sides.map(({ strain }) => strain),
      moduli: toAxes.transpose().mmul(sheet).mmul(toAxes).mul(area).to2DArray(),
    });
  }
  return list;
}
