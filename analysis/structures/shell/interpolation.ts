// The shape functions of an eight-node element.
import { Matrix, solve } from 'ml-matrix';
import { inner, plus, type Vector } from './space.js';
import type { SurfacePoint } from './surface.js';

/** In an element's own coordinates. */
export const NODE_PLACES = [-1, 0, 1].flatMap((first) =>
  [-1, 0, 1].filter((second) => first !== 0 || second !== 0).map((second) => [first, second]),
);

/** The serendipity functions plus so much of a bubble each, and their slopes each way. */
export function shapeFunctions(bubbles: number[], first: number, second: number): number[][] {
  const [flat, level] = [1 - first ** 2, 1 - second ** 2];
  const each = NODE_PLACES.map(([a, b]) => {
    const [u, v] = [1 + a * first, 1 + b * second];
    if (a === 0) return [(flat * v) / 2, -first * v, (flat * b) / 2];
    if (b === 0) return [(level * u) / 2, (level * a) / 2, -second * u];
    const rest = u + v - 3;
    return [(u * v * rest) / 4, (a * v * (rest + u)) / 4, (b * u * (rest + v)) / 4];
  });
  const bubble = [flat * level, -2 * first * level, -2 * second * flat];
  return bubble.map((part, kind) => each.map((parts, node) => parts[kind] + bubbles[node] * part));
}

/**
 * Serendipity functions hold every quadratic only on a parallelogram, so a tapered element cannot bend evenly
 * and is far too stiff. These are the least bubbles that restore the quadratics at its middle (after MacNeal
 * and Harder 1992). On a parallelogram they are zero.
 */
export function bubblesFor(positions: Vector[], middle: SurfacePoint): number[] {
  const offsets = positions.map((position) => plus(position, -1, middle.position));
  const [xs, ys] = [middle.along, middle.across].map((axis) => {
    const values = offsets.map((offset) => inner(offset, axis));
    return values.map((value) => value / Math.hypot(...values));
  });
  const powers = new Matrix(xs.map((x, node) => [1, x, ys[node], x * x, x * ys[node], ys[node] ** 2]));
  const [plain] = shapeFunctions(
    xs.map(() => 0),
    0,
    0,
  );
  const missing = Matrix.rowVector([1, 0, 0, 0, 0, 0]).sub(Matrix.rowVector(plain).mmul(powers));
  return powers.mmul(solve(powers.transpose().mmul(powers), missing.transpose(), true)).to1DArray();
}
