import type { Factors } from '../continuation/problem.js';
import type { BandMatrix } from './band-matrix.js';
import { factorise } from './lu.js';
import { Skyline } from './skyline.js';

/** Of a row's diagonal entry. A pivot outside these bounds would cost too many digits without exchanges. */
const [LEAST_PIVOT, MOST_PIVOT] = [1e-10, 1e3];

/** As `factorise`, but several times faster wherever the rows need no exchanges, as in most stiffnesses. */
export function factoriseSymmetric(matrix: BandMatrix): Factors {
  const skyline = new Skyline(matrix);
  let sign = 1;
  for (const [row, pivot] of skyline.pivots.entries()) {
    const share = Math.abs(pivot / matrix.entries[row * (matrix.reach + 1)]);
    if (!(share > LEAST_PIVOT && share < MOST_PIVOT)) return factorise(matrix);
    sign *= Math.sign(pivot);
  }
  return {
    sign,
    solve(rightSide) {
      const solution = rightSide.slice(0, matrix.size);
      skyline.solve([solution]);
      return solution;
    },
    multiply: (vector) => matrix.times(vector),
  };
}
