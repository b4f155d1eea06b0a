import type { BandMatrix } from './band-matrix.js';

/** A matrix that need not be symmetric, with nothing further than `reach` from its diagonal. Dense by default. */
export class SquareMatrix {
  /** Entry (row, column) is at row * stride + column, in a band as in a dense matrix. */
  readonly entries: Float64Array;
  readonly stride: number;
  readonly reach: number;

  constructor(
    readonly size: number,
    reach = size - 1,
  ) {
    this.reach = Math.max(Math.min(reach, size - 1), 0);
    this.stride = Math.min(2 * this.reach, size);
    this.entries = new Float64Array(Math.max((size - 1) * this.stride + size, 0));
  }

  static fromRows(rows: readonly ArrayLike<number>[]): SquareMatrix {
    const matrix = new SquareMatrix(rows.length);
    for (let row = 0; row < rows.length; row++) matrix.entries.set(rows[row], row * matrix.stride);
    return matrix;
  }

  static fromColumns(columns: readonly ArrayLike<number>[]): SquareMatrix {
    return SquareMatrix.fromRows(columns.map((_, row) => columns.map((column) => column[row])));
  }

  static fromSymmetric(symmetric: BandMatrix): SquareMatrix {
    return new SquareMatrix(symmetric.size, symmetric.reach).addSymmetric(symmetric);
  }

  at(row: number, column: number): number {
    return Math.abs(row - column) > this.reach ? 0 : this.entries[row * this.stride + column];
  }

  /** The entry must lie within the band. */
  add(row: number, column: number, value: number): void {
    this.entries[row * this.stride + column] += value;
  }

  /** Adds scale * symmetric, whose band must fit in this one. */
  addSymmetric({ entries, size, reach }: BandMatrix, scale = 1): this {
    for (let row = 0; row < size; row++) {
      for (let offset = 0; offset <= reach && row + offset < size; offset++) {
        const value = scale * entries[row * (reach + 1) + offset];
        this.add(row, row + offset, value);
        if (offset > 0) this.add(row + offset, row, value);
      }
    }
    return this;
  }

  multiply(vector: ArrayLike<number>): Float64Array {
    const { entries, size, reach, stride } = this;
    const product = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      const last = Math.min(row + reach, size - 1);
      let sum = 0;
      for (let column = Math.max(row - reach, 0); column <= last; column++) {
        sum += entries[row * stride + column] * vector[column];
      }
      product[row] = sum;
    }
    return product;
  }
}
