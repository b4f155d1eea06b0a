/** A small dense system, solved in place with no allocation. */
export class LinearSystem {
  /** Row by row, `stride` apart. */
  readonly matrix: Float64Array;
  /** The right-hand side, and after `solve` the solution. */
  readonly vector: Float64Array;

  constructor(readonly stride: number) {
    this.matrix = new Float64Array(stride * stride);
    this.vector = new Float64Array(stride);
  }

  /** Gaussian elimination with no exchange of rows, for a matrix whose pivots are known to be sound. */
  solve(size: number): void {
    const { matrix, vector, stride } = this;
    for (let pivot = 0; pivot < size; pivot++) {
      const inverse = 1 / matrix[pivot * stride + pivot];
      matrix[pivot * stride + pivot] = inverse;
      for (let row = pivot + 1; row < size; row++) {
        const factor = matrix[row * stride + pivot] * inverse;
        if (factor === 0) continue;
        for (let column = pivot + 1; column < size; column++) {
          matrix[row * stride + column] -= factor * matrix[pivot * stride + column];
        }
        vector[row] -= factor * vector[pivot];
      }
    }
    for (let row = size - 1; row >= 0; row--) {
      let rest = vector[row];
      for (let column = row + 1; column < size; column++)
        rest -= matrix[row * stride + column] * vector[column];
      vector[row] = rest * matrix[row * stride + row];
    }
  }

  /** The same for a positive definite matrix, as L D Lᵀ, in half the work. Reads only the lower triangle. */
  solveSymmetric(size: number): void {
    const { matrix, vector, stride } = this;
    // L goes below the diagonal, and the inverse of D on it.
    for (let row = 0; row < size; row++) {
      const first = row * stride;
      let pivot = matrix[first + row];
      let rest = vector[row];
      for (let column = 0; column < row; column++) {
        const other = column * stride;
        let entry = matrix[first + column];
        for (let inner = 0; inner < column; inner++) entry -= matrix[first + inner] * matrix[other + inner];
        matrix[first + column] = entry;
      }
      for (let column = 0; column < row; column++) {
        const entry = matrix[first + column];
        const factor = entry * matrix[column * stride + column];
        matrix[first + column] = factor;
        pivot -= factor * entry;
        rest -= factor * vector[column];
      }
      matrix[first + row] = 1 / pivot;
      vector[row] = rest;
    }
    for (let row = size - 1; row >= 0; row--) {
      let solved = vector[row] * matrix[row * stride + row];
      for (let below = row + 1; below < size; below++) solved -= matrix[below * stride + row] * vector[below];
      vector[row] = solved;
    }
  }
}
