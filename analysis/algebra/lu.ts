import type { Factors } from '../continuation/problem.js';
import type { BandMatrix } from './band-matrix.js';
import { SquareMatrix } from './square-matrix.js';

/** Columns eliminated in one pass over the rest of the matrix, which is what limits the speed. */
const PANEL = 4;
/** The diagonal stays the pivot while it is this share of the best, since each exchange widens the band. */
const PIVOT_SHARE = 0.25;
/** A pivot below this share of its column is rounding error. */
const NEGLIGIBLE = 1e-14;
const PIVOT_OF_EMPTY_COLUMN = 1e-30;

/**
 * Gaussian elimination with row exchanges, dense or banded. A negligible pivot is raised, so that a singular
 * matrix still solves, to something huge along its null vector: a border can then make use of it.
 */
class LuFactors implements Factors {
  sign = 1;
  /** Of the determinant's magnitude. */
  logDeterminant = 0;
  /** As a share of the largest entry of its column: near rounding error for a singular matrix. */
  smallestPivot = Number.POSITIVE_INFINITY;
  private readonly upper: Float64Array;
  private readonly stride: number;
  /** The multipliers, a column at a time. */
  private readonly lower: Float64Array;
  private readonly exchanges: Int32Array;
  /** The last column that each row fills. */
  private readonly ends: Int32Array;
  private readonly rowScales: Float64Array;

  constructor(private readonly matrix: SquareMatrix) {
    const { size, reach } = matrix;
    this.stride = Math.min(3 * reach + PANEL, size);
    this.upper = new Float64Array(size * this.stride + size);
    this.lower = new Float64Array(size * reach);
    this.exchanges = new Int32Array(size);
    this.ends = new Int32Array(size);
    this.rowScales = new Float64Array(size);
    const columnSizes = this.copyBalanced();
    const shares = new Float64Array((reach + PANEL) * PANEL);
    for (let first = 0; first < size; first += PANEL) {
      shares.fill(0);
      const next = Math.min(first + PANEL, size);
      for (let column = first; column < next; column++) {
        this.exchange(column, first, shares);
        this.eliminate(column, first, shares, columnSizes[column]);
      }
      if (next < size) this.updateRest(first, shares);
    }
  }

  solve(rightSide: Float64Array): Float64Array {
    const { upper, lower, stride, exchanges, ends, rowScales } = this;
    const { size, reach } = this.matrix;
    const solution = new Float64Array(size);
    for (let row = 0; row < size; row++) solution[row] = rightSide[row] * rowScales[row];
    for (let column = 0; column < size; column++) {
      const value = solution[exchanges[column]];
      solution[exchanges[column]] = solution[column];
      solution[column] = value;
      const last = Math.min(column + reach, size - 1);
      for (let row = column + 1, at = column * reach; row <= last; row++)
        solution[row] -= lower[at++] * value;
    }
    for (let row = size - 1; row >= 0; row--) {
      const start = row * stride;
      let rest = solution[row];
      for (let column = ends[row]; column > row; column--) rest -= upper[start + column] * solution[column];
      solution[row] = rest / upper[start + row];
    }
    return solution;
  }

  multiply(vector: Float64Array): Float64Array {
    return this.matrix.multiply(vector);
  }

  /** Scales each row to one, so that the units of an equation do not choose the pivots. */
  private copyBalanced(): Float64Array {
    const { size, reach, entries, stride } = this.matrix;
    const columnSizes = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      const from = Math.max(row - reach, 0);
      let last = Math.min(row + reach, size - 1);
      while (last > row && entries[row * stride + last] === 0) last--;
      let most = 0;
      for (let column = from; column <= last; column++) {
        const magnitude = Math.abs(entries[row * stride + column]);
        if (magnitude > most) most = magnitude;
      }
      const scale = most > 0 ? 1 / most : 1;
      for (let column = from; column <= last; column++) {
        const value = entries[row * stride + column] * scale;
        this.upper[row * this.stride + column] = value;
        if (Math.abs(value) > columnSizes[column]) columnSizes[column] = Math.abs(value);
      }
      this.ends[row] = last;
      this.rowScales[row] = scale;
      this.logDeterminant -= Math.log(scale);
    }
    return columnSizes;
  }

  private exchange(column: number, first: number, shares: Float64Array): void {
    const { upper, stride, ends } = this;
    const last = Math.min(column + this.matrix.reach, this.matrix.size - 1);
    let best = column;
    let most = Math.abs(upper[column * stride + column]) / PIVOT_SHARE;
    for (let row = column + 1; row <= last; row++) {
      const magnitude = Math.abs(upper[row * stride + column]);
      if (magnitude > most) {
        best = row;
        most = magnitude;
      }
    }
    this.exchanges[column] = best;
    if (best === column) return;
    const count = Math.max(ends[best], ends[column]) - column + 1;
    swap(upper, column * stride + column, best * stride + column, count);
    swap(shares, (column - first) * PANEL, (best - first) * PANEL, PANEL);
    swap(ends, column, best, 1);
    if (this.sign !== 0) this.sign = -this.sign;
  }

  /** Within the panel only. */
  private eliminate(column: number, first: number, shares: Float64Array, columnSize: number): void {
    const { upper, lower, stride, ends } = this;
    const { size, reach } = this.matrix;
    const start = column * stride;
    let pivot = upper[start + column];
    this.smallestPivot = Math.min(this.smallestPivot, columnSize > 0 ? Math.abs(pivot) / columnSize : 0);
    if (!(Math.abs(pivot) > NEGLIGIBLE * columnSize)) {
      if (!Number.isNaN(pivot)) pivot = NEGLIGIBLE * columnSize || PIVOT_OF_EMPTY_COLUMN;
      upper[start + column] = pivot;
      this.sign = 0;
    }
    if (pivot < 0 && this.sign !== 0) this.sign = -this.sign;
    this.logDeterminant += Math.log(Math.abs(pivot));
    const next = Math.min(first + PANEL, size);
    for (let row = column + 1; row <= column + reach && row < size; row++) {
      const share = upper[row * stride + column] / pivot;
      if (share === 0) continue;
      lower[column * reach + row - column - 1] = share;
      shares[(row - first) * PANEL + column - first] = share;
      for (let at = column + 1; at < next; at++) upper[row * stride + at] -= share * upper[start + at];
      if (ends[row] < ends[column]) ends[row] = ends[column];
    }
  }

  /** Takes the panel's four rows from those below, in turn, to the right of the panel. */
  private updateRest(first: number, shares: Float64Array): void {
    const { upper, stride, ends } = this;
    const lastRow = Math.min(first + PANEL - 1 + this.matrix.reach, this.matrix.size - 1);
    const last = Math.max(ends[first], ends[first + 1], ends[first + 2], ends[first + 3]);
    const from = first * stride + first + PANEL;
    const to = first * stride + last;
    const twice = 2 * stride;
    const thrice = 3 * stride;
    for (let below = 1; first + below <= lastRow; below++) {
      const a = shares[below * PANEL];
      const b = shares[below * PANEL + 1];
      const c = shares[below * PANEL + 2];
      const d = shares[below * PANEL + 3];
      if (a === 0 && b === 0 && c === 0 && d === 0) continue;
      const offset = below * stride;
      // `| 0` spares V8 a check for overflow on every index.
      for (let at = from; at <= to; at++) {
        upper[(at + offset) | 0] -=
          a * upper[at] +
          b * upper[(at + stride) | 0] +
          (c * upper[(at + twice) | 0] + d * upper[(at + thrice) | 0]);
      }
    }
  }
}

function swap(values: Float64Array | Int32Array, one: number, other: number, count: number): void {
  for (let offset = 0; offset < count; offset++) {
    const kept = values[one + offset];
    values[one + offset] = values[other + offset];
    values[other + offset] = kept;
  }
}

/** Definite or not. The matrix is left as it is, and a `SquareMatrix` must stay so while the factors are used. */
export const factorise = (matrix: SquareMatrix | BandMatrix): LuFactors =>
  new LuFactors(matrix instanceof SquareMatrix ? matrix : SquareMatrix.fromSymmetric(matrix));
