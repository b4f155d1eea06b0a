import type { Bus } from '../bus.js';
import { type Context, NEPERS_PER_DECIBEL, type Note } from '../context.js';
import type { Samples } from '../kernels/kernels.js';
import { parameter, slotsOf } from './parameter-spec.js';
import type { Parameters } from './parameters.js';

export const PICKUP_PARAMETERS = {
  gainDecibels: parameter(0, -120, 60, 'dB', 'At 0 dB, 32 N at the bridge is the output’s full scale.'),
  pan: parameter(0, -1, 1, '', 'From left to right.'),
};
const Slot = slotsOf(PICKUP_PARAMETERS);

/** Adds a resonator's output to a bus, with gains that move in straight lines from tick to tick. */
export class Pickup {
  /** The largest sample of the resonator since the owner last zeroed this. */
  peak = Number.NaN;
  private leftGain = Number.NaN;
  private rightGain = Number.NaN;
  private leftSlope = Number.NaN;
  private rightSlope = Number.NaN;

  constructor(
    private readonly context: Context,
    private readonly parameters: Parameters,
    private readonly note: Note,
    private readonly source: Bus,
    private readonly target: Bus,
  ) {
    this.peak = 0;
  }

  /** Sets off towards the present gain and pan, or with `jump` goes there at once. */
  update(jump: boolean): void {
    const { values } = this.parameters;
    const gain = Math.SQRT2 * this.note.gain * Math.exp(values[Slot.gainDecibels] * NEPERS_PER_DECIBEL);
    // The channel's pan squeezes the preset's spread towards one side, so hard left is all left.
    const pan = this.note.pan + values[Slot.pan] * (1 - Math.abs(this.note.pan));
    const left = gain * Math.sin(((1 - pan) * Math.PI) / 4);
    const right = gain * Math.sin(((1 + pan) * Math.PI) / 4);
    if (jump) {
      this.leftGain = left;
      this.rightGain = right;
    }
    this.leftSlope = (left - this.leftGain) / this.context.tickFrames;
    this.rightSlope = (right - this.rightGain) / this.context.tickFrames;
  }

  mix(frames: number): void {
    const { source, target, leftSlope, rightSlope } = this;
    let { leftGain, rightGain, peak } = this;
    for (let frame = 0; frame < frames; frame++) {
      leftGain += leftSlope;
      rightGain += rightSlope;
      const left = source.left[frame];
      target.left[frame] += leftGain * left;
      target.right[frame] += rightGain * source.right[frame];
      if (Math.abs(left) > peak) peak = Math.abs(left);
    }
    this.leftGain = leftGain;
    this.rightGain = rightGain;
    this.peak = peak;
  }
}

/** Far above any sound, and far below what would overflow the parts that follow. */
const RUNAWAY = 1e9;

/** A resonator that has run away stays so, which makes its last sample enough to tell. */
export function endsSanely(output: Samples, frames: number): boolean {
  return Math.abs(output[frames - 1]) < RUNAWAY;
}
