import { joined, plusScaled } from '../algebra/vectors.js';
import type { Problem } from './problem.js';
import { lengthOf, Station } from './station.js';

const MOST_ITERATIONS = 30;
const PRECISION = 1e-11;
/** The factors are kept while each change is under this share of the last. */
const QUICK = 0.1;

interface Correction {
  /** Weights of a quantity to keep as the guess has it. By default the correction is normal to the path. */
  holding?: Float64Array;
  /** A guess nearer the path than this is left alone. */
  above?: number;
  /** Changes that stop shrinking below this share of the point are rounding error: 1e-6. */
  noise?: number;
}

/** Newton's method from a guess to the path, or undefined if it does not converge. */
export function correct(
  problem: Problem,
  guess: Float64Array,
  rising: Float64Array,
  { holding, above = 0, noise = 1e-6 }: Correction = {},
): Station | undefined {
  let station = new Station(problem, guess, rising);
  let factors = station.closedBy(holding);
  let point = guess;
  let last = Number.POSITIVE_INFINITY;
  let growths = 0;
  const size = Math.max(lengthOf(problem, guess), 1);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const residual = joined(problem.residual(point), 0);
    let change = factors.solve(residual);
    let length = lengthOf(problem, change);
    if (iteration === 0 && length <= Math.max(above, PRECISION * size) && Number.isFinite(length))
      return station;
    if (length > QUICK * last) {
      station = new Station(problem, point, rising);
      factors = station.closedBy(holding);
      change = factors.solve(residual);
      length = lengthOf(problem, change);
      if (length > 0.75 * last && length < noise * size) return station;
      if (length > last) growths++;
    }
    if (!Number.isFinite(length) || growths > 2) return undefined;
    point = plusScaled(point, -1, change);
    if (length <= PRECISION * size) return new Station(problem, point, rising);
    last = length;
  }
  return undefined;
}
