import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Random } from '../random.js';
import type { Interaction, InteractionSetup } from './interaction.js';

export const VIBRATO_PARAMETERS = {
  depthCents: parameter(0, 0, 200, 'cents', 'The swing to each side.'),
  rateHertz: parameter(5.5, 0.1, 20, 'Hz', 'Swings in a second.'),
  onsetSeconds: parameter(0.4, 0.01, 10, 's', 'How long it takes to grow after the attack.'),
  irregularity: parameter(0.15, 0, 0.5, '', 'How much one swing differs from the next.'),
};
const Slot = slotsOf(VIBRATO_PARAMETERS);

/** Moves the resonator's pitch; the work that this does is entered as supplied to the resonator. */
export class Vibrato implements Interaction {
  readonly contacts = [];
  private readonly random: Random;
  private turns = Number.NaN;
  private growth = Number.NaN;
  private pace = Number.NaN;
  private reach = Number.NaN;

  constructor(private readonly setup: InteractionSetup) {
    this.random = new Random(setup.seed);
  }

  clear(): void {
    this.random.restart();
    this.turns = 1;
    this.growth = 0;
  }

  strike(): void {}

  release(): void {}

  follow(): void {}

  update(): void {
    const { parameters, resonator, context } = this.setup;
    const { values } = parameters;
    // A new swing starts from the middle, where changing its size makes no step.
    if (this.turns >= 1) {
      this.turns -= 1;
      this.random.draw();
      this.pace = 1 + (values[Slot.irregularity] * this.random.value) / 2;
      this.random.draw();
      this.reach = 1 + values[Slot.irregularity] * this.random.value;
    }
    const cents = values[Slot.depthCents] * this.reach * this.growth ** 2 * (3 - 2 * this.growth);
    resonator.handling.pitchRatio *= 2 ** ((cents * Math.sin(2 * Math.PI * this.turns)) / 1200);
    this.turns += values[Slot.rateHertz] * this.pace * context.tickSeconds;
    this.growth = Math.min(this.growth + context.tickSeconds / values[Slot.onsetSeconds], 1);
  }
}
