import { BandMatrix } from '../algebra/band-matrix.js';
import type { Moving } from '../transient/step-force.js';

function single(value: number): BandMatrix {
  const matrix = new BandMatrix(1, 0);
  matrix.entries[0] = value;
  return matrix;
}

/** A unit mass on a bar with Green's strain u + u²/2, whose force is u + 3u²/2 + u³/2. */
export const STRETCHED_MASS: Moving = {
  size: 1,
  mass: single(1),
  scales: Float64Array.of(1),
  energy: ([u]) => (u + u ** 2 / 2) ** 2 / 2,
  force: ([u]) => Float64Array.of((1 + u) * (u + u ** 2 / 2)),
  tangent: ([u]) => single(1 + 3 * u + 1.5 * u ** 2),
  expand: () => (terms) => {
    const u = [...terms.map(([value]) => value), 0];
    const product = (a: number[], order: number): number =>
      a.slice(0, order + 1).reduce((sum, value, low) => sum + value * u[order - low], 0);
    const squares = u.map((_, order) => product(u, order));
    return Float64Array.of(1.5 * squares[terms.length] + 0.5 * product(squares, terms.length));
  },
};
