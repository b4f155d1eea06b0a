// Moves a grid's shape on by one sample, adding and removing points at the seam.
import {
  GRID_ROW_COUNT,
  type GridBank,
  GridCell,
  GridRow,
  GridSetting,
  MIN_GAP,
  pointCount,
  SHAPE_LENGTH,
  Shape,
} from './layout.js';

export function glide(bank: GridBank): void {
  const { cells, settings } = bank;
  const frames = settings[GridSetting.glideFrames];
  if (frames <= 0) return;
  moveSeam(bank, 0);
  if (bank.maxLines > 1) moveSeam(bank, 1);
  for (let slot = Shape.tension; slot < SHAPE_LENGTH; slot++) {
    const goal = cells[GridCell.goal + slot];
    cells[GridCell.shape + slot] = goal + ((cells[GridCell.shape + slot] - goal) * (frames - 1)) / frames;
  }
  settings[GridSetting.glideFrames] = frames - 1;
}

/**
 * The seam stores (difference of its points)² / gap. Closing it squeezes that difference so that the
 * energy does not grow, and the two points have met by the time that one is removed.
 */
function moveSeam(bank: GridBank, axis: number): void {
  const { rows, cells, settings, capacity, stride } = bank;
  const frames = settings[GridSetting.glideFrames];
  const cell = GridCell.shape + Shape.intervals + axis;
  const goal = cells[GridCell.goal + Shape.intervals + axis];
  if (goal === cells[cell]) return;
  const before = pointCount(bank, axis);
  const oldGap = Math.max(cells[cell] - before, MIN_GAP);
  const pace = (goal - cells[cell]) / frames;
  cells[cell] = goal + ((cells[cell] - goal) * (frames - 1)) / frames;
  const after = pointCount(bank, axis);
  const gap = Math.max(cells[cell] - after, MIN_GAP);
  const squeeze = Math.sqrt(Math.min(after < before ? gap : gap / oldGap, 1));

  const next = axis === 0 ? 1 : stride;
  const beside = axis === 0 ? stride : 1;
  const breadth = pointCount(bank, 1 - axis);
  for (let index = 0; index < breadth; index++) {
    const point = stride + index * beside + (before - 1) * next;
    for (let row: number = GridRow.displacement; row <= GridRow.increment; row++) {
      let last = row * capacity + point;
      if (after > before) {
        rows[last + next] = rows[last];
        rows[last] -= ((rows[last] - rows[last - next]) * gap) / (1 + gap);
        continue;
      }
      if (after < before) {
        last -= next;
        rows[last] = (rows[last] + rows[last + next]) / 2;
      }
      const closing = ((rows[last] - rows[last - next]) * (1 - squeeze)) / 2;
      rows[last] -= closing;
      rows[last - next] += closing;
    }
    // The new point is already on its way from its neighbour.
    if (after > before)
      rows[GridRow.increment * capacity + point] += pace * (rows[point - next] - rows[point]);
    for (let row = 0; after < before && row < GRID_ROW_COUNT; row++) rows[row * capacity + point] = 0;
  }
}
