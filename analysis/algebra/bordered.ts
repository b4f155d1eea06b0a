import type { Factors } from '../continuation/problem.js';
import { factorise } from './lu.js';
import { SquareMatrix } from './square-matrix.js';
import { addScaled, dot, joined, largest, plusScaled, scaled } from './vectors.js';

/** A sum this much smaller than its terms has lost enough digits to be worth refining. */
const CANCELLATION = 1e3;
const MOST_REFINEMENTS = 6;

/**
 * Factors of a matrix with more columns on its right, and as many whole rows below, by block elimination.
 * The inner matrix may be singular if its factors can `multiply`: refinement then wins back the digits
 * that the elimination loses (Govaerts and Pryce 1990).
 */
export function bordered(
  inner: Factors,
  columns: readonly Float64Array[],
  rows: readonly Float64Array[],
): Factors {
  const size = columns[0].length;
  // The solutions that the upper rows leave free, one for each column.
  const free = columns.map((column, index) => {
    const solution = joined(inner.solve(scaled(column, -1)), new Float64Array(columns.length));
    solution[size + index] = 1;
    return solution;
  });
  const corner = factorise(SquareMatrix.fromRows(rows.map((row) => free.map((one) => dot(row, one)))));
  const multiplyInner = inner.multiply?.bind(inner);
  const multiply =
    multiplyInner &&
    ((vector: Float64Array): Float64Array => {
      const product = joined(multiplyInner(vector.subarray(0, size)), ...rows.map((row) => dot(row, vector)));
      for (const [index, column] of columns.entries()) addScaled(product, vector[size + index], column);
      return product;
    });

  function eliminate(rightSide: Float64Array): { solution: Float64Array; largestTerm: number } {
    const solution = joined(inner.solve(rightSide.subarray(0, size)), new Float64Array(columns.length));
    const largestTerm = largest(solution);
    const amounts = corner.solve(
      Float64Array.from(rows, (row, index) => rightSide[size + index] - dot(row, solution)),
    );
    for (const [index, one] of free.entries()) addScaled(solution, amounts[index], one);
    return { solution, largestTerm };
  }

  return {
    sign: inner.sign * corner.sign || 0,
    multiply,
    solve(rightSide) {
      let { solution, largestTerm } = eliminate(rightSide);
      for (let pass = 0; multiply && pass < MOST_REFINEMENTS; pass++) {
        if (!(largestTerm > CANCELLATION * largest(solution))) break;
        const change = eliminate(plusScaled(rightSide, -1, multiply(solution)));
        largestTerm = Math.max(change.largestTerm, largest(solution));
        solution = addScaled(change.solution, 1, solution);
      }
      return solution;
    },
  };
}
