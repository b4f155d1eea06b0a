import { type ComplexFactors, type ComplexVector, factoriseComplex } from '../algebra/complex.js';
import { SquareMatrix } from '../algebra/square-matrix.js';
import { axis, patternless, scaled } from '../algebra/vectors.js';
import type { Problem } from '../continuation/problem.js';

/** A problem whose solutions are the steady states of mass x' + residual(x, parameter) = 0. */
export interface Dynamics extends Problem {
  /** The mass matrix times a vector. The matrix may be singular. */
  mass(vector: Float64Array): Float64Array;
  /** Factors the Jacobian plus i ω mass. Without this, they are treated as dense. */
  shifted?(point: Float64Array): (radiansPerSecond: number) => ComplexFactors;
}

export const onBoth = (vector: ComplexVector, map: (part: Float64Array) => Float64Array): ComplexVector => ({
  real: map(vector.real),
  imaginary: map(vector.imaginary),
});

export function shiftedAt(
  dynamics: Dynamics,
  point: Float64Array,
): (radiansPerSecond: number) => ComplexFactors {
  if (dynamics.shifted) return dynamics.shifted(point);
  // K + i ω M = K (1 + i ω K⁻¹ M), which asks nothing of K but its factors.
  const { factors } = dynamics.linearise(point);
  const axes = Array.from({ length: dynamics.size }, (_, index) => axis(dynamics.size, index));
  const identity = SquareMatrix.fromRows(axes);
  const columns = axes.map((unit) => factors.solve(dynamics.mass(unit)));
  return (radians) => {
    const inner = factoriseComplex(
      identity,
      SquareMatrix.fromColumns(columns.map((column) => scaled(column, radians))),
    );
    return {
      singular: inner.singular,
      solve: (side) => inner.solve(onBoth(side, (part) => factors.solve(part))),
    };
  };
}

/** The real part of the Hermitian product, with each unknown measured in its scale. */
export function realProduct({ size, scales }: Problem, a: ComplexVector, b: ComplexVector): number {
  let sum = 0;
  for (let at = 0; at < size; at++)
    sum += (a.real[at] * b.real[at] + a.imaginary[at] * b.imaginary[at]) / (scales[at] * scales[at]);
  return sum;
}

/** A real load that pushes every mode about equally. */
export function evenLoad(dynamics: Dynamics): ComplexVector {
  const motion = patternless(dynamics.size).map((value, index) => value * dynamics.scales[index]);
  return { real: dynamics.mass(motion), imaginary: new Float64Array(dynamics.size) };
}
