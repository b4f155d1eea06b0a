// The largest eigenvalues of a real operator that need not be symmetric (Arnoldi 1951).

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addMixture, dotsWith } from '../algebra/batches.js';
import { combine, norm, scaled } from '../algebra/vectors.js';

interface Eigenpair {
  real: number;
  imaginary: number;
  /** By how much a vector of unit length misses being an eigenvector. */
  residual: number;
  /** The vector, or the real and imaginary parts of a complex one. */
  parts(): Float64Array[];
}

/** A vector that shrinks this much on being made orthogonal held nothing new. */
const LEAST_NEW_SHARE = 1e-12;
/** Below this share, rounding error calls for a second pass of Gram-Schmidt. */
const CANCELLED = 0.1;

/** An orthonormal basis of the operator's powers on one vector, and the operator's matrix in it. */
export class Arnoldi {
  private readonly vectors: Float64Array[];
  private readonly columns: number[][] = [];
  /** Whether the operator leads nowhere new. */
  exhausted = false;

  constructor(
    private readonly operator: (vector: Float64Array) => Float64Array,
    start: Float64Array,
  ) {
    this.vectors = [scaled(start, 1 / norm(start))];
  }

  growTo(steps: number): void {
    const { vectors, columns } = this;
    while (columns.length < steps && !this.exhausted) {
      const next = this.operator(vectors[columns.length]);
      const whole = norm(next);
      const column = vectors.map(() => 0);
      let length = whole;
      for (let pass = 0; pass === 0 || (pass === 1 && length < CANCELLED * whole); pass++) {
        const shares = dotsWith(vectors, next);
        addMixture(next, -1, vectors, shares);
        for (const [index, share] of shares.entries()) column[index] += share;
        length = norm(next);
      }
      this.exhausted = vectors.length === next.length || !(length > LEAST_NEW_SHARE * whole);
      columns.push([...column, this.exhausted ? 0 : length]);
      vectors.push(scaled(next, 1 / length));
    }
  }

  eigenpairs(): Eigenpair[] {
    const size = this.columns.length;
    const matrix = new Matrix(size, size);
    this.columns.forEach((column, index) => {
      for (let row = 0; row < Math.min(column.length, size); row++) matrix.set(row, index, column[row]);
    });
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix);
    const leak = this.columns[size - 1][size];
    return realEigenvalues.map((real, index) => {
      const imaginary = imaginaryEigenvalues[index];
      // A complex pair's vector is spread over two neighbouring columns.
      const weights = [...new Set([index, index + Math.sign(imaginary)])].map((at) =>
        eigenvectorMatrix.getColumn(at),
      );
      const residual = (leak * norm(weights.map((part) => part[size - 1]))) / norm(weights.flat());
      return { real, imaginary, residual, parts: () => weights.map((part) => combine(this.vectors, part)) };
    });
  }
}
