// The second derivative of the energy of stretching.
import type { BandMatrix } from '../../algebra/band-matrix.js';
import type { SparseRows } from '../../elements/sparse-rows.js';
import type { GreenStrain } from './green-strain.js';

/** The derivatives of one cell's strains, packed onto the unknowns that they touch. */
class CellRows {
  private readonly spread: Float64Array;
  private readonly touched: Uint8Array;
  private readonly columns: Int32Array;
  private readonly strains: Float64Array;
  private readonly stresses: Float64Array;
  /** Where among `columns` the unknowns lie that are not settled. */
  private readonly open: Int32Array;
  private count = 0;

  constructor(
    size: number,
    private readonly settled: Uint8Array,
  ) {
    this.open = new Int32Array(size);
    this.touched = new Uint8Array(size);
    this.columns = new Int32Array(size);
    [this.spread, this.strains, this.stresses] = [0, 1, 2].map(() => new Float64Array(3 * size));
  }

  add(slot: number, scale: number, { starts, columns, values }: SparseRows, row: number): void {
    if (scale === 0) return;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const column = columns[at];
      if (this.touched[column] === 0) this.columns[this.count++] = column;
      this.touched[column] = 1;
      this.spread[3 * column + slot] += scale * values[at];
    }
  }

  /** Adds Jᵀ moduli J to the matrix, and empties itself. */
  flush({ entries, reach }: BandMatrix, moduli: number[][]): void {
    const { spread, strains, stresses, count, settled, open } = this;
    let openCount = 0;
    const columns = this.columns.subarray(0, count).sort();
    for (let at = 0; at < count; at++) {
      if (settled[columns[at]] === 0) open[openCount++] = at;
      const first = 3 * columns[at];
      for (let slot = 0; slot < 3; slot++) {
        let stress = 0;
        for (let other = 0; slot < moduli.length && other < moduli.length; other++) {
          stress += moduli[slot][other] * spread[first + other];
        }
        strains[3 * at + slot] = spread[first + slot];
        stresses[3 * at + slot] = stress;
      }
      spread[first] = spread[first + 1] = spread[first + 2] = 0;
      this.touched[columns[at]] = 0;
    }
    for (let row = 0, passed = 0; row < count; row++) {
      const start = columns[row] * reach;
      const a = stresses[3 * row];
      const b = stresses[3 * row + 1];
      const c = stresses[3 * row + 2];
      const whole = settled[columns[row]] === 0;
      const end = whole ? count : openCount;
      for (let next = whole ? row : passed; next < end; next++) {
        const at = whole ? next : open[next];
        entries[start + columns[at]] +=
          a * strains[3 * at] + b * strains[3 * at + 1] + c * strains[3 * at + 2];
      }
      if (whole) passed++;
    }
    this.count = 0;
  }
}

/** Adds the part of scale * left * rightᵀ that lies on or above the diagonal. */
function addUpper(matrix: BandMatrix, scale: number, rows: SparseRows, left: number, right: number): void {
  const { starts, columns, values } = rows;
  const { entries, reach } = matrix;
  const end = starts[right + 1];
  let from = starts[right];
  for (let row = starts[left]; row < starts[left + 1]; row++) {
    while (from < end && columns[from] < columns[row]) from++;
    const start = columns[row] * reach;
    const factor = scale * values[row];
    for (let at = from; at < end; at++) entries[start + columns[at]] += factor * values[at];
  }
}

/** Leaves out the entries between two unknowns that are both `settled`. */
export function addStretchingTangent(
  matrix: BandMatrix,
  strain: GreenStrain,
  displacement: Float64Array,
  settled: Uint8Array,
): void {
  const { starts, weights, firsts, seconds } = strain;
  const slopes = strain.slopes.times(displacement);
  const rows = new CellRows(matrix.size, settled);
  for (const { strains, moduli } of strain.cells) {
    for (let slot = 0; slot < strains.length; slot++) {
      const own = strains[slot];
      rows.add(slot, 1, strain.linear, own);
      for (let at = starts[own]; at < starts[own + 1]; at++) {
        rows.add(slot, weights[at] * slopes[seconds[at]], strain.slopes, firsts[at]);
        rows.add(slot, weights[at] * slopes[firsts[at]], strain.slopes, seconds[at]);
      }
    }
    rows.flush(matrix, moduli);
  }
  const stresses = strain.stressesOf(strain.strainsOf(displacement, slopes));
  for (let own = 0; own < stresses.length; own++) {
    for (let at = starts[own]; at < starts[own + 1] && stresses[own] !== 0; at++) {
      const scale = weights[at] * stresses[own];
      const squared = firsts[at] === seconds[at];
      addUpper(matrix, squared ? 2 * scale : scale, strain.slopes, firsts[at], seconds[at]);
      if (!squared) addUpper(matrix, scale, strain.slopes, seconds[at], firsts[at]);
    }
  }
}
