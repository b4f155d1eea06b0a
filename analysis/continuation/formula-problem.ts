import { factorise } from '../algebra/lu.js';
import { SquareMatrix } from '../algebra/square-matrix.js';
import type { Linearisation, Problem } from './problem.js';
import { Formulas, type Term } from './taylor.js';

/** From the columns of a dense Jacobian. The column after the square part is the parameter's. */
export function denseLinearisation(columns: readonly Float64Array[]): Linearisation {
  const size = columns[0].length;
  return {
    factors: factorise(SquareMatrix.fromColumns(columns.slice(0, size))),
    parameterColumn: columns[size],
  };
}

/**
 * `size` equations, written as formulas in `size` unknowns and then the parameter. With one more scale than
 * that, they have a second parameter.
 */
export function formulaProblem(
  size: number,
  equations: Formulas | ((unknowns: Term[]) => Term[]),
  scales: ArrayLike<number> = new Float64Array(size + 1).fill(1),
): Required<Problem> {
  const formulas = equations instanceof Formulas ? equations : new Formulas(scales.length, equations);
  return {
    size,
    scales: Float64Array.from(scales),
    residual: (point) => formulas.values(point),
    linearise: (point) => denseLinearisation(formulas.derivatives(point)),
    expand: () => formulas.expand(),
  };
}
