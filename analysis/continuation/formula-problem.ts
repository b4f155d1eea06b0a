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

/** `size` equations, written as formulas in `size` unknowns and then the parameter. */
export function formulaProblem(
  size: number,
  write: (unknowns: Term[]) => Term[],
  scales: ArrayLike<number> = new Float64Array(size + 1).fill(1),
): Required<Problem> {
  const formulas = new Formulas(scales.length, write);
  return {
    size,
    scales: Float64Array.from(scales),
    residual: (point) => formulas.values(point),
    linearise: (point) => denseLinearisation(formulas.derivatives(point)),
    expand: () => formulas.expand(),
  };
}
