// A bank of modes that the square of another bank's output drives. native/pull.h is its twin.
import type { Bank } from './kernels.js';
import { Cell } from './layout.js';
import { ring } from './ring.js';

/** Such a bank has one port, which leaves the other ports' force cells free for these. */
export const PullCell = {
  /** The drive is scale * the square of the source, and at most `limit`, less its running mean. */
  scale: Cell.force + 1,
  limit: Cell.force + 2,
  /** The share of the way that the mean goes in each frame, and the mean. */
  tracking: Cell.force + 3,
  mean: Cell.force + 4,
  /** The drive and the modes' answer are added to the source with a gain that falls, frame by frame, to 0. */
  gain: Cell.force + 5,
  fall: Cell.force + 6,
  /** The most that has been added since the owner last zeroed this. */
  peak: Cell.force + 7,
} as const;

export function pull(bank: Bank, source: Bank, frames: number): void {
  const { cells, input, output } = bank;
  const force = source.output;
  for (let frame = 0; frame < frames; frame++) {
    const square = Math.min(cells[PullCell.scale] * force[frame] * force[frame], cells[PullCell.limit]);
    input[frame] = square - cells[PullCell.mean];
    cells[PullCell.mean] += cells[PullCell.tracking] * input[frame];
  }
  ring(bank, frames);
  for (let frame = 0; frame < frames; frame++) {
    cells[PullCell.gain] = Math.max(cells[PullCell.gain] - cells[PullCell.fall], 0);
    const added = cells[PullCell.gain] * (input[frame] + output[frame]);
    force[frame] += added;
    if (added > cells[PullCell.peak]) cells[PullCell.peak] = added;
  }
}
