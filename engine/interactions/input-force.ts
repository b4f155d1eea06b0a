import type { AudioInput } from '../audio-input.js';
import { NEPERS_PER_DECIBEL } from '../context.js';
import { INPUT_FADE_SECONDS, InputSlot } from '../instrument/input-feed.js';
import { PointExciter } from './contact.js';
import type { InteractionSetup } from './interaction.js';

/** The mean of the input's channels, as a force on a voice's resonator for as long as its note is held. */
export class InputForce extends PointExciter {
  private held = false;
  private gain = Number.NaN;
  private gainSlope = Number.NaN;
  /** From 0 to 1: where the fade will be at the next tick. */
  private openness = Number.NaN;

  constructor(
    setup: InteractionSetup,
    private readonly input: AudioInput,
  ) {
    super(setup);
    this.terminal.resistance = 0;
  }

  clear(): void {
    this.touching = false;
    this.held = false;
    this.gain = 0;
    this.openness = 0;
  }

  strike(): void {
    this.held = true;
    this.touching = true;
  }

  override release(): void {
    this.held = false;
  }

  override update(): void {
    if (!this.held && this.openness === 0) this.clear();
    if (!this.touching) return;
    const { placement, context } = this;
    const { values } = this.parameters;
    placement.moved ||=
      placement.position !== values[InputSlot.position] || placement.across !== values[InputSlot.across];
    placement.position = values[InputSlot.position];
    placement.across = values[InputSlot.across];
    const step = context.tickSeconds / INPUT_FADE_SECONDS;
    this.openness = Math.min(Math.max(this.openness + (this.held ? step : -step), 0), 1);
    const gain = this.openness * Math.exp(values[InputSlot.gainDecibels] * NEPERS_PER_DECIBEL);
    this.gainSlope = (gain - this.gain) / context.tickFrames;
  }

  linearise(): void {
    const { bus, frame } = this.input;
    this.gain += this.gainSlope;
    this.terminal.sourceNewtons = (this.gain * (bus.left[frame] + bus.right[frame])) / 2;
  }

  commit(): void {
    this.suppliedJoules += this.terminal.force * this.terminal.velocity * this.context.stepSeconds;
  }

  storedJoules(): number {
    return 0;
  }
}
