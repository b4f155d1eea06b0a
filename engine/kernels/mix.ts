// Adds the output of a pair of banks to the input of another pair. native/mix.h is its twin.
import type { Bank } from './kernels.js';

export const MAX_MIXES = 16384;

/** A mix's scalars. A gain at a frame is its start plus its slope for each frame up to and with that one. */
export const MixCell = {
  /** Left, then right. */
  gains: 0,
  slopes: 2,
  /** The frames since the gains stood at their start. The kernel counts them. */
  frames: 4,
  /** The largest sample of the left source since the owner last zeroed this. */
  peak: 5,
} as const;
export const MIX_CELL_COUNT = 6;

export interface Mix {
  /** Names it in `Kernels.mixList`. */
  readonly id: number;
  readonly cells: Float64Array;
}

export function mix(cells: Float64Array, from: Bank[], to: Bank[], frames: number): void {
  const elapsed = cells[MixCell.frames];
  for (let side = 0; side < 2; side++) {
    const source = from[side].output;
    const target = to[side].input;
    const gain = cells[MixCell.gains + side];
    const slope = cells[MixCell.slopes + side];
    for (let frame = 0; frame < frames; frame++)
      target[frame] += (gain + slope * (elapsed + frame + 1)) * source[frame];
  }
  const { output } = from[0];
  for (let frame = 0; frame < frames; frame++) {
    if (Math.abs(output[frame]) > cells[MixCell.peak]) cells[MixCell.peak] = Math.abs(output[frame]);
  }
  cells[MixCell.frames] = elapsed + frames;
}
