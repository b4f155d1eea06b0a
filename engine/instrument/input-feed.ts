import type { Bus } from '../bus.js';
import { type Context, NEPERS_PER_DECIBEL } from '../context.js';
import { parameter, slotsOf } from './parameter-spec.js';
import type { Parameters } from './parameters.js';

export const INPUT_PARAMETERS = {
  gainDecibels: parameter(0, -120, 60, 'dB', 'At 0 dB, the input’s full scale is a force of 32 N.'),
  position: parameter(0.02, 0.001, 0.999, '', 'On a voice’s resonator: where it pushes, along the length.'),
  across: parameter(0.5, 0.005, 0.995, '', 'On a voice’s surface: the other coordinate.'),
  stereoWidth: parameter(1, 0, 1, '', 'Otherwise: 1 keeps the channels apart, and 0 gives both their mean.'),
  yieldSeconds: parameter(
    0,
    0,
    60,
    's',
    'Otherwise: above 0, it stops while a note is held and for this long after.',
  ),
};
export const InputSlot = slotsOf(INPUT_PARAMETERS);

/** An input opens and closes over this time, so as not to click. */
export const INPUT_FADE_SECONDS = 0.01;

/** Adds the audio input to a shared resonator's bus, or to the output. */
export class InputFeed {
  private secondsToWait = Number.NaN;
  private openness = Number.NaN;
  private ownGain = Number.NaN;
  private otherGain = Number.NaN;
  private ownSlope = Number.NaN;
  private otherSlope = Number.NaN;

  constructor(
    private readonly context: Context,
    private readonly parameters: Parameters,
    private readonly source: Bus,
    private readonly target: Bus,
  ) {}

  /** Sets off towards the present gains, or with `jump` starts afresh at them. */
  update(jump: boolean, noteHeld: boolean): void {
    const { values } = this.parameters;
    const { tickSeconds, tickFrames } = this.context;
    const stillToWait = jump ? 0 : Math.max(this.secondsToWait - tickSeconds, 0);
    this.secondsToWait = noteHeld ? values[InputSlot.yieldSeconds] : stillToWait;
    const wanted = this.secondsToWait > 0 ? 0 : 1;
    const most = tickSeconds / INPUT_FADE_SECONDS;
    this.openness = jump ? wanted : Math.min(Math.max(wanted, this.openness - most), this.openness + most);
    const gain = this.openness * Math.exp(values[InputSlot.gainDecibels] * NEPERS_PER_DECIBEL);
    const other = (gain * (1 - values[InputSlot.stereoWidth])) / 2;
    // A closed input lands exactly on zero, where rounding would leave ever smaller remains.
    if (jump || Math.abs(gain - other - this.ownGain) + Math.abs(other - this.otherGain) < 1e-12) {
      this.ownGain = gain - other;
      this.otherGain = other;
    }
    this.ownSlope = (gain - other - this.ownGain) / tickFrames;
    this.otherSlope = (other - this.otherGain) / tickFrames;
  }

  mix(frames: number): void {
    const { source, target, ownSlope, otherSlope } = this;
    let { ownGain, otherGain } = this;
    for (let frame = 0; frame < frames; frame++) {
      ownGain += ownSlope;
      otherGain += otherSlope;
      target.left[frame] += ownGain * source.left[frame] + otherGain * source.right[frame];
      target.right[frame] += ownGain * source.right[frame] + otherGain * source.left[frame];
    }
    this.ownGain = ownGain;
    this.otherGain = otherGain;
  }
}
