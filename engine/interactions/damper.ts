import { NEPERS_PER_DECAY } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Interaction, InteractionSetup } from './interaction.js';

export const DAMPER_PARAMETERS = {
  decaySeconds: parameter(0.2, 0.005, 120, 's', 'Time to fall by 60 dB under its full weight.'),
  position: parameter(0.3, 0.005, 0.995, '', 'From the bridge, as a share of the length.'),
  coverage: parameter(0.7, 0, 1, '', '1 damps all partials alike; 0 spares those with a node under it.'),
  landingSeconds: parameter(0.015, 0.002, 1, 's', 'How long it takes to settle.'),
};
const Slot = slotsOf(DAMPER_PARAMETERS);

/**
 * A dashpot, kept to its effect on each mode by itself, so a dying note stays on the block kernel. It
 * stores nothing, and what it takes is entered in the resonator's losses.
 */
export class Damper implements Interaction {
  readonly contacts = [];
  private weight = Number.NaN;

  constructor(private readonly setup: InteractionSetup) {}

  clear(): void {
    this.weight = 0;
  }

  strike(): void {
    this.weight = 0;
  }

  release(): void {}

  follow(): void {}

  update(): void {
    const { parameters, resonator, note, context } = this.setup;
    const { values } = parameters;
    if (parameters.changed) {
      resonator.damperPlacement.position = values[Slot.position];
      resonator.damperPlacement.angleRadians = Math.PI / 4;
      resonator.damperPlacement.moved = true;
      resonator.handling.damperCoverage = values[Slot.coverage];
      parameters.changed = false;
    }
    const most = context.tickSeconds / values[Slot.landingSeconds];
    this.weight += Math.min(Math.max(note.damping - this.weight, -most), most);
    resonator.handling.dampingPerSecond = (this.weight * NEPERS_PER_DECAY) / values[Slot.decaySeconds];
  }
}
