import { factorise } from './lu.js';
import { SquareMatrix } from './square-matrix.js';

export interface ComplexVector {
  real: Float64Array;
  imaginary: Float64Array;
}

export interface ComplexFactors {
  solve(rightSide: ComplexVector): ComplexVector;
  readonly singular: boolean;
}

/** Factors real + i imaginary, as a real matrix of twice the size whose parts alternate, which keeps a band. */
export function factoriseComplex(real: SquareMatrix, imaginary: SquareMatrix): ComplexFactors {
  const { size } = real;
  const reach = Math.max(real.reach, imaginary.reach);
  const doubled = new SquareMatrix(2 * size, 2 * reach + 1);
  for (let row = 0; row < size; row++) {
    for (let column = Math.max(row - reach, 0); column <= row + reach && column < size; column++) {
      doubled.add(2 * row, 2 * column, real.at(row, column));
      doubled.add(2 * row, 2 * column + 1, -imaginary.at(row, column));
      doubled.add(2 * row + 1, 2 * column, imaginary.at(row, column));
      doubled.add(2 * row + 1, 2 * column + 1, real.at(row, column));
    }
  }
  const factors = factorise(doubled);
  return {
    singular: factors.sign === 0,
    solve(rightSide) {
      const both = new Float64Array(2 * size);
      for (let row = 0; row < size; row++) {
        both[2 * row] = rightSide.real[row];
        both[2 * row + 1] = rightSide.imaginary[row];
      }
      const solution = factors.solve(both);
      return {
        real: solution.filter((_, index) => index % 2 === 0),
        imaginary: solution.filter((_, index) => index % 2 === 1),
      };
    },
  };
}
