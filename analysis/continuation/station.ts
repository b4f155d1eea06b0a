import { bordered } from '../algebra/bordered.js';
import { axis, dot, joined, largest, patternless, plusScaled, scaled } from '../algebra/vectors.js';
import type { Reading } from './path.js';
import type { Factors, Linearisation, Problem } from './problem.js';

type Scaled = Pick<Problem, 'scales'>;

/** The weights that give the product of any vector with this one, each unknown measured in its scale. */
export const weightsAlong = ({ scales }: Scaled, vector: Float64Array): Float64Array =>
  vector.map((value, index) => value / scales[index] ** 2);

export function lengthOf({ scales }: Scaled, vector: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < vector.length; index++) sum += (vector[index] / scales[index]) ** 2;
  return Math.sqrt(sum);
}

export const distance = (problem: Scaled, from: Float64Array, to: Float64Array): number =>
  lengthOf(problem, plusScaled(to, -1, from));

export const unit = (problem: Scaled, vector: Float64Array): Float64Array =>
  scaled(vector, 1 / lengthOf(problem, vector));

export const weightsOf = ({ scales }: Scaled, reading: Reading): Float64Array =>
  typeof reading === 'number' ? axis(scales.length, reading) : reading;

/** A point with its Jacobian factored, and the direction of the path through it. */
export class Station {
  readonly linearisation: Linearisation;
  /** Of unit length. The quantity with the weights `rising` rises along it. */
  readonly tangent: Float64Array;

  constructor(
    readonly problem: Problem,
    readonly point: Float64Array,
    rising: Float64Array,
  ) {
    this.linearisation = problem.linearise(point);
    const { factors, parameterColumn } = this.linearisation;
    // At a fold the solution is huge and lies along the null vector, which is the tangent there.
    const tangent = unit(problem, joined(factors.solve(parameterColumn), -1));
    this.tangent = dot(tangent, rising) < 0 ? scaled(tangent, -1) : tangent;
  }

  /** The whole Jacobian, made square by a last row: the tangent's weights unless others are given. */
  closedBy(row = weightsAlong(this.problem, this.tangent)): Factors {
    const { factors, parameterColumn } = this.linearisation;
    return bordered(factors, [parameterColumn], [row]);
  }

  /** Whether the equations fail to single out one direction. At a fold they still do. */
  isSingular(): boolean {
    if (!Number.isFinite(largest(this.tangent))) return true;
    const closed = this.closedBy();
    if (closed.sign !== 0 || !closed.multiply) return false;
    const trial = patternless(this.point.length).map((value, index) => value * this.problem.scales[index]);
    return !(distance(this.problem, trial, closed.solve(closed.multiply(trial))) < 1e-3);
  }
}
