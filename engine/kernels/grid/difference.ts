import { type GridBank, GridCell, MIN_GAP, pointCount, Shape } from './layout.js';

/** Writes D of one row into another: eq. 23 of Willemsen et al. (2022), and on a surface eq. 58. */
export function secondDifference(bank: GridBank, fromRow: number, toRow: number): void {
  const { rows, cells, capacity, stride } = bank;
  const columns = pointCount(bank, 0);
  const lines = pointCount(bank, 1);
  const across = lines > 1 ? cells[GridCell.shape + Shape.acrossShare] : 0;
  const along = 1 - across;
  const shift = (toRow - fromRow) * capacity;
  const origin = fromRow * capacity + stride;

  const gap = Math.max(cells[GridCell.shape + Shape.intervals] - columns, MIN_GAP);
  const seam = (along * (gap - 1)) / (gap + 1);
  for (let start = origin; start < origin + lines * stride; start += stride) {
    const last = start + columns - 1;
    for (let at = start; at <= last; at++) {
      rows[at + shift] =
        along * (rows[at - 1] + rows[at + 1]) +
        across * (rows[at - stride] + rows[at + stride]) -
        2 * rows[at];
    }
    rows[last - 1 + shift] += seam * rows[last - 1];
    rows[last + shift] += seam * (rows[last] - rows[last - 2]);
  }
  if (lines === 1) return;

  const lineGap = Math.max(cells[GridCell.shape + Shape.intervals + 1] - lines, MIN_GAP);
  const lineSeam = (across * (lineGap - 1)) / (lineGap + 1);
  const lastLine = origin + (lines - 1) * stride;
  for (let last = lastLine; last < lastLine + columns; last++) {
    rows[last - stride + shift] += lineSeam * rows[last - stride];
    rows[last + shift] += lineSeam * (rows[last] - rows[last - 2 * stride]);
  }
}
