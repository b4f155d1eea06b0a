import type { BandMatrix } from '../algebra/band-matrix.js';

/** Weights on a few unknowns. A column of -1 stands for one that is held, and is passed over. */
export interface Row {
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** Adds scale * row to a full vector, and returns that. */
export function addRow(target: Float64Array, scale: number, { columns, values }: Row): Float64Array {
  for (let at = 0; at < columns.length; at++) if (columns[at] >= 0) target[columns[at]] += scale * values[at];
  return target;
}

/** All zeros between uses. */
let scratch = new Float64Array(0);

/** The sum of weighted rows, with its columns rising and no zero in it. */
export function sumOfRows(terms: readonly (readonly [number, Row])[]): Row {
  let [least, most] = [Number.POSITIVE_INFINITY, -1];
  for (const [, { columns }] of terms) {
    for (let at = 0; at < columns.length; at++) {
      if (columns[at] >= 0) least = Math.min(least, columns[at]);
      most = Math.max(most, columns[at]);
    }
  }
  if (scratch.length <= most) scratch = new Float64Array(2 * most + 1);
  for (const [scale, row] of terms) addRow(scratch, scale, row);
  const sum = { columns: [] as number[], values: [] as number[] };
  for (let column = least; column <= most; column++) {
    if (scratch[column] === 0) continue;
    sum.columns.push(column);
    sum.values.push(scratch[column]);
    scratch[column] = 0;
  }
  return sum;
}

/** A matrix stored as compressed rows. */
export class SparseRows {
  readonly count: number;
  /** Where each row begins in `columns` and `values`, and then where the last ends. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;

  /** From the rows that `sumOfRows` gives. */
  constructor(rows: readonly Row[]) {
    this.count = rows.length;
    this.starts = new Int32Array(rows.length + 1);
    for (const [row, { columns }] of rows.entries()) this.starts[row + 1] = this.starts[row] + columns.length;
    this.columns = new Int32Array(this.starts[rows.length]);
    this.values = new Float64Array(this.starts[rows.length]);
    for (const [row, { columns, values }] of rows.entries()) {
      this.columns.set(columns, this.starts[row]);
      this.values.set(values, this.starts[row]);
    }
  }

  times(vector: Float64Array): Float64Array {
    const { count, starts, columns, values } = this;
    const product = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      let sum = 0;
      for (let at = starts[row], end = starts[row + 1]; at < end; at++)
        sum += values[at] * vector[columns[at]];
      product[row] = sum;
    }
    return product;
  }

  /** Adds the transpose times `weights` to the target, and returns that. */
  addTransposed(target: Float64Array, weights: Float64Array): Float64Array {
    const { count, starts, columns, values } = this;
    for (let row = 0; row < count; row++) {
      const weight = weights[row];
      for (let at = starts[row], end = starts[row + 1]; at < end; at++)
        target[columns[at]] += weight * values[at];
    }
    return target;
  }
}

/** Without its zeros, which fill most of a mesh's band. */
export function sparseOf({ entries, size, reach }: BandMatrix): SparseRows {
  const rows = Array.from({ length: size }, () => ({ columns: [] as number[], values: [] as number[] }));
  for (let row = 0; row < size; row++) {
    for (let column = row; column <= row + reach && column < size; column++) {
      const value = entries[row * reach + column];
      if (value === 0) continue;
      rows[row].columns.push(column);
      rows[row].values.push(value);
      if (column === row) continue;
      rows[column].columns.push(row);
      rows[column].values.push(value);
    }
  }
  return new SparseRows(rows);
}
