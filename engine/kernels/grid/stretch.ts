// The nonlinear tension of a grid string (Russo, Bilbao and Ducceschi 2024, eq. 29), in the rank-one form
// that `Junction` solves. With w the gradient of the potential's square root, the auxiliary variable
// ought to be w · previous displacement. For the mean tension it is so exactly.
import { Cell } from '../layout.js';
import { type GridBank, GridCell, GridRow, GridSetting, MIN_GAP, pointCount, Shape } from './layout.js';

/** Keeps the gradient finite on a straight string. */
const LEAST_QUARTIC = 1e-200;

export function isStretched({ cells, maxLines }: GridBank): boolean {
  return maxLines === 1 && cells[Cell.stretchModulus] > 0;
}

export function predictStretch(bank: GridBank): void {
  const { rows, cells, settings, capacity, stride } = bank;
  const columns = pointCount(bank, 0);
  const last = stride + columns - 1;
  const pulls = GridRow.pull * capacity;
  const increments = GridRow.increment * capacity;
  const frees = GridRow.freeIncrement * capacity;
  const pointwise = settings[GridSetting.pointwise] !== 0;
  if (pointwise) pullPointwise(bank);
  else pullEvenly(bank);

  // Products under the mass matrix, which couples the sum and the difference of the seam's two points.
  const gap = Math.max(cells[GridCell.shape + Shape.intervals] - columns, MIN_GAP);
  const ofSum = ((gap - 1) / 4) * (rows[pulls + last] + rows[pulls + last - 1]);
  const ofDifference = ((1 - gap) / (4 * gap)) * (rows[pulls + last] - rows[pulls + last - 1]);
  let previous = 0;
  let travel = 0;
  let compliance = 0;
  for (let at = stride; at <= last; at++) {
    let weight = rows[pulls + at];
    if (at >= last - 1) weight += at === last ? ofSum + ofDifference : ofSum - ofDifference;
    previous += weight * (rows[at] - rows[increments + at]);
    travel += weight * (rows[frees + at] + rows[increments + at]);
    compliance += weight * rows[pulls + at];
  }

  // The drift is removed with no more energy than the variable has, or has given up before.
  const scale = cells[GridCell.pullScale];
  const most = Math.sqrt(cells[GridCell.auxiliary] ** 2 + cells[GridCell.reserve]);
  const corrected = pointwise ? Math.min(Math.max(scale * previous, -most), most) : previous;
  cells[GridCell.corrected] = corrected;
  cells[Cell.freeStretch] = 2 * corrected + scale * travel;
  cells[Cell.stretchCompliance] = scale * scale * compliance;
}

function pullEvenly(bank: GridBank): void {
  const { rows, cells, capacity, stride } = bank;
  const end = stride + pointCount(bank, 0);
  for (let at = stride; at < end; at++)
    rows[GridRow.pull * capacity + at] = -rows[GridRow.curvature * capacity + at];
  cells[GridCell.pullScale] = 1;
}

/** The seam counts as a whole interval, which is exact both when it is closed and when it is full. */
function pullPointwise(bank: GridBank): void {
  const { rows, cells, capacity, stride } = bank;
  const columns = pointCount(bank, 0);
  const pulls = GridRow.pull * capacity;
  let before = rows[stride] * rows[stride] * rows[stride];
  let quartic = before * rows[stride];
  for (let at = stride; at < stride + columns; at++) {
    const rise = rows[at + 1] - rows[at];
    const after = rise * rise * rise;
    rows[pulls + at] = before - after;
    quartic += after * rise;
    before = after;
  }
  const gap = Math.max(cells[GridCell.shape + Shape.intervals] - columns, MIN_GAP);
  const coupling = (1 - gap) / (1 + gap);
  const last = pulls + stride + columns - 1;
  const inner = rows[last - 1];
  rows[last - 1] += coupling * rows[last];
  rows[last] += coupling * inner;
  cells[GridCell.pullScale] = 1 / Math.sqrt(quartic + LEAST_QUARTIC);
}

/** The tension goes with the sum of the variable before and after the step. The reserve dies with the note. */
export function advanceAuxiliary(bank: GridBank): void {
  const { cells, settings } = bank;
  if (!isStretched(bank) || settings[GridSetting.pointwise] === 0) {
    cells[GridCell.auxiliary] = 0;
    cells[GridCell.reserve] = 0;
    return;
  }
  const corrected = cells[GridCell.corrected];
  const reserve = cells[GridCell.reserve] + cells[GridCell.auxiliary] ** 2 - corrected * corrected;
  cells[GridCell.reserve] = Math.max(reserve, 0) * (1 - cells[GridCell.shape + Shape.loss]);
  cells[GridCell.auxiliary] = cells[Cell.tension] / cells[Cell.stretchModulus] - corrected;
}
