import type { BandMatrix } from '../algebra/band-matrix.js';

/**
 * L D Lᵀ of a positive definite matrix, for the hundreds of solves that modes and reductions need. Each row is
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

  constructor({ entries, size, reach }: Pick<BandMatrix, 'entries' | 'size' | 'reach'>) {
    const firsts = new Int32Array(size);
    const origins = new Int32Array(size);
    let length = 0;
    for (let row = 0; row < size; row++) {
      let first = Math.max(row - reach, 0);
      while (first < row && entries[first * reach + row] === 0) first++;
      firsts[row] = first;
      origins[row] = length - first;
      length += row - first;
    }
    const lower = new Float64Array(length);
    const pivots = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      const own = origins[row];
      for (let column = firsts[row]; column < row; column++) {
        const other = origins[column];
        let rest = entries[column * reach + row];
        for (let at = Math.max(firsts[row], firsts[column]); at < column; at++)
          rest -= lower[own + at] * lower[other + at];
        lower[own + column] = rest;
      }
      let pivot = entries[row * reach + row];
      for (let column = firsts[row]; column < row; column++) {
        const share = lower[own + column] / pivots[column];
        pivot -= share * lower[own + column];
        lower[own + column] = share;
      }
      pivots[row] = pivot;
    }
    this.firsts = firsts;
    this.origins = origins;
    this.lower = lower;
    this.pivots = pivots;
    this.spare = new Float64Array(size);
  }

  get isPositive(): boolean {
    return this.pivots.every((pivot) => pivot > 0 && Number.isFinite(pivot));
  }

  /** Turns each load into its solution, in place. */
  solve(loads: readonly Float64Array[]): void {
    const { spare } = this;
    for (let first = 0; first < loads.length; first += 4) {
      this.solveFour(
        loads[first],
        loads[first + 1] ?? spare,
        loads[first + 2] ?? spare,
        loads[first + 3] ?? spare,
      );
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
