import type { Bus } from '../bus.js';
import type { Context } from '../context.js';
import type { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Samples } from '../kernels/kernels.js';
import { MAX_FRAMES } from '../kernels/layout.js';
import { NOISE_FLOOR } from '../kernels/paths.js';
import { RoomModes } from './room-modes.js';

const CHOKE_NEPERS_PER_SECOND = 300;

/** Gives a room's bass to its standing waves, and passes the rest on for the diffuse tail. */
export class RoomBass {
  readonly modes: RoomModes;
  /** The two integrators of the high-pass, which is a Butterworth so that it and the modes share the power. */
  private band = Number.NaN;
  private low = Number.NaN;

  constructor(
    private readonly context: Context,
    parameters: Parameters,
  ) {
    this.modes = new RoomModes(context, parameters);
  }

  clear(): void {
    this.modes.clear();
    this.modes.bank.output.fill(0);
    this.band = 0;
    this.low = 0;
  }

  update(rebuild: boolean, choked: boolean): void {
    this.modes.handling.dampingPerSecond = choked ? CHOKE_NEPERS_PER_SECOND : 0;
    this.modes.update(rebuild);
  }

  /** For a room with no modes: the rest is everything. */
  pass({ left, right }: Bus, rest: Samples, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      rest[frame] = left[frame];
      rest[MAX_FRAMES + frame] = right[frame];
    }
  }

  /** The modes take the bass that the channels share. Leaves their sound in their bank, and their energy in `books`. */
  split({ left, right }: Bus, rest: Samples, frames: number, books: EnergeticPart): void {
    const { modes } = this;
    const gain = Math.tan(modes.crossoverRadians / 2);
    const { input } = modes.bank;
    const scale = 1 / (1 + gain * (gain + Math.SQRT2));
    let { band, low } = this;
    for (let frame = 0; frame < frames; frame++) {
      const middle = (left[frame] + right[frame]) / 2;
      const high = (middle + NOISE_FLOOR - (gain + Math.SQRT2) * band - low) * scale;
      low += 2 * gain * (band + gain * high);
      band += 2 * gain * high + NOISE_FLOOR;
      rest[frame] = left[frame] - middle + high;
      rest[MAX_FRAMES + frame] = right[frame] - middle + high;
      input[frame] = middle;
    }
    this.band = band;
    this.low = low;
    if (this.context.audited) modes.beforeAuditedSample();
    modes.ring(frames);
    if (!this.context.audited) return;
    modes.afterAuditedSample();
    books.lostJoules += modes.lostJoules;
    books.suppliedJoules += modes.suppliedJoules;
    modes.lostJoules = 0;
    modes.suppliedJoules = 0;
  }
}
