import type { BandMatrix } from './band-matrix.js';

type Band = Pick<BandMatrix, 'entries' | 'size' | 'reach'>;

/** Rows that are eliminated together, so that each number read from memory serves four sums. */
const BLOCK = 4;

/** Where each row's first entry lies. The rows of a block all start with the earliest. */
function firstColumns({ entries, size, reach }: Band): Int32Array {
  const firsts = new Int32Array(size);
  for (let top = 0; top < size; top += BLOCK) {
    let earliest = top;
    for (let row = top; row < Math.min(top + BLOCK, size); row++) {
      let first = Math.max(row - reach, 0);
      while (first < earliest && entries[first * reach + row] === 0) first++;
      earliest = Math.min(earliest, first);
    }
    firsts.fill(earliest, top, top + BLOCK);
  }
  return firsts;
}

/**
 * L D Lᵀ without exchanges, for the hundreds of solves that modes and reductions need. Each row is
 * kept only from its first entry, and loads are solved four at a time.
 */
export class Skyline {
  /** D. One that is not positive shows that the matrix is not positive definite. */
  readonly pivots: Float64Array;
  private readonly firsts: Int32Array;
  /** Where each row's column 0 would lie in `lower`. */
  private readonly origins: Int32Array;
  private readonly lower: Float64Array;
  private readonly spare: Float64Array;

  constructor(matrix: Band) {
    const { entries, size, reach } = matrix;
    const firsts = firstColumns(matrix);
    const origins = new Int32Array(size);
    let length = 0;
    for (let row = 0; row < size; row++) {
      origins[row] = length - firsts[row];
      length += row - firsts[row];
    }
    const lower = new Float64Array(length);
    for (let row = 0; row < size; row++) {
      for (let column = Math.max(firsts[row], row - reach); column < row; column++)
        lower[origins[row] + column] = entries[column * reach + row];
    }
    this.firsts = firsts;
    this.origins = origins;
    this.lower = lower;
    this.pivots = new Float64Array(size);
    this.spare = new Float64Array(size);
    for (let top = 0; top < size; top += BLOCK) {
      const whole = top + BLOCK <= size;
      if (whole) this.reduceBlock(top);
      for (let row = top; row < Math.min(top + BLOCK, size); row++)
        this.finishRow(row, whole ? top : firsts[row], entries[row * reach + row]);
    }
  }

  get isPositive(): boolean {
    return this.pivots.every((pivot) => pivot > 0 && Number.isFinite(pivot));
  }

  /** Turns each load into its solution, in place. */
  solve(loads: readonly Float64Array[]): void {
    const { spare } = this;
    for (let first = 0; first < loads.length; first += 4) {
      if (first === loads.length - 1) this.solveOne(loads[first]);
      else
        this.solveFour(loads[first], loads[first + 1], loads[first + 2] ?? spare, loads[first + 3] ?? spare);
    }
  }

  /** The columns to the left of a block. */
  private reduceBlock(top: number): void {
    const { firsts, origins, lower } = this;
    const [p, q, r, s] = origins.subarray(top, top + BLOCK);
    for (let column = firsts[top]; column < top; column++) {
      const other = origins[column];
      let restP = lower[p + column];
      let restQ = lower[q + column];
      let restR = lower[r + column];
      let restS = lower[s + column];
      // `| 0` spares V8 a check for overflow on every index.
      for (let at = Math.max(firsts[top], firsts[column]); at < column; at++) {
        const share = lower[(other + at) | 0];
        restP -= lower[(p + at) | 0] * share;
        restQ -= lower[(q + at) | 0] * share;
        restR -= lower[(r + at) | 0] * share;
        restS -= lower[(s + at) | 0] * share;
      }
      lower[p + column] = restP;
      lower[q + column] = restQ;
      lower[r + column] = restR;
      lower[s + column] = restS;
    }
  }

  /** The columns from `from` on, and then the pivot. */
  private finishRow(row: number, from: number, diagonal: number): void {
    const { firsts, origins, lower, pivots } = this;
    const own = origins[row];
    for (let column = from; column < row; column++) {
      const other = origins[column];
      let rest = lower[own + column];
      for (let at = Math.max(firsts[row], firsts[column]); at < column; at++)
        rest -= lower[own + at] * lower[other + at];
      lower[own + column] = rest;
    }
    let pivot = diagonal;
    for (let column = firsts[row]; column < row; column++) {
      const share = lower[own + column] / pivots[column];
      pivot -= share * lower[own + column];
      lower[own + column] = share;
    }
    pivots[row] = pivot;
  }

  private solveOne(load: Float64Array): void {
    const { firsts, origins, lower, pivots } = this;
    for (let row = 0; row < pivots.length; row++) {
      let rest = load[row];
      for (let column = firsts[row], at = origins[row] + column; column < row; column++, at++)
        rest -= lower[at] * load[column];
      load[row] = rest;
    }
    for (let row = 0; row < pivots.length; row++) load[row] /= pivots[row];
    for (let row = pivots.length - 1; row > 0; row--) {
      const known = load[row];
      for (let column = firsts[row], at = origins[row] + column; column < row; column++, at++)
        load[column] -= lower[at] * known;
    }
  }

  private solveFour(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): void {
    const { firsts, origins, lower, pivots } = this;
    for (let row = 0; row < pivots.length; row++) {
      let restA = a[row];
      let restB = b[row];
      let restC = c[row];
      let restD = d[row];
      for (let column = firsts[row], at = origins[row] + column; column < row; column++, at++) {
        const share = lower[at];
        restA -= share * a[column];
        restB -= share * b[column];
        restC -= share * c[column];
        restD -= share * d[column];
      }
      a[row] = restA;
      b[row] = restB;
      c[row] = restC;
      d[row] = restD;
    }
    for (const load of [a, b, c, d]) for (let row = 0; row < pivots.length; row++) load[row] /= pivots[row];
    for (let row = pivots.length - 1; row > 0; row--) {
      const knownA = a[row];
      const knownB = b[row];
      const knownC = c[row];
      const knownD = d[row];
      for (let column = firsts[row], at = origins[row] + column; column < row; column++, at++) {
        const share = lower[at];
        a[column] -= share * knownA;
        b[column] -= share * knownB;
        c[column] -= share * knownC;
        d[column] -= share * knownD;
      }
    }
  }
}
