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
}
