import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Resonator } from '../resonators/resonator.js';
import { ARM_PARAMETERS, BowArm } from './bow-arm.js';
import { BowHair, HAIR_PARAMETERS } from './bow-hair.js';
import type { Interaction, InteractionSetup } from './interaction.js';

export const BOW_PARAMETERS = {
  ...ARM_PARAMETERS,
  ...HAIR_PARAMETERS,
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  widthMetres: parameter(0.01, 0, 0.05, 'm', 'The ribbon of hair. It counts only with several `points`.'),
  stribeckMetresPerSecond: parameter(
    0.228,
    0.005,
    5,
    'm/s',
    'The slip over which friction falls from static to sliding.',
  ),
  stribeckTracking: parameter(1, 0, 1, '', 'How far that slip scales with the bow’s speed, from 0.2 m/s.'),
};
const Slot = slotsOf(BOW_PARAMETERS);

const STRIBECK_BOW_METRES_PER_SECOND = 0.2;
/** No hair comes nearer to an end than this share of the length. */
const END_MARGIN = 0.005;

/** The bow of Matusiak et al. (2025): one arm, and a ribbon of hair that touches at one point or several. */
export class Bow implements Interaction {
  readonly contacts: readonly BowHair[];
  private readonly arm: BowArm;
  private readonly parameters: Parameters;
  private readonly resonator: Resonator;
  /** One over the resonator's length, as of the last tick. 0 until a note has set that length. */
  private sharePerMetre = Number.NaN;

  constructor(setup: InteractionSetup, points: number) {
    this.parameters = setup.parameters;
    this.resonator = setup.resonator;
    this.arm = new BowArm(setup.context, setup.parameters.values, setup.resonator, setup.seed);
    this.contacts = Array.from({ length: points }, (_, index) => new BowHair(setup, this.arm, points, index));
  }

  clear(): void {
    for (let index = 0; index < this.contacts.length; index++) this.contacts[index].touching = false;
    this.arm.restart();
    this.sharePerMetre = 0;
  }

  strike(): void {
    for (let index = 0; index < this.contacts.length; index++) this.contacts[index].land();
    this.arm.begin();
  }

  release(): void {
    this.arm.drawn = false;
  }

  update(): void {
    const { contacts, parameters } = this;
    const { values } = parameters;
    const spacing = (values[Slot.widthMetres] * this.sharePerMetre) / contacts.length;
    for (let index = 0; index < contacts.length; index++) {
      const { placement } = contacts[index];
      const centre = values[Slot.position] + (index - (contacts.length - 1) / 2) * spacing;
      const position = Math.min(Math.max(centre, END_MARGIN), 1 - END_MARGIN);
      placement.moved ||= placement.position !== position || placement.across !== values[Slot.across];
      placement.position = position;
      placement.across = values[Slot.across];
      if (parameters.changed) contacts[index].followParameters();
    }
    parameters.changed = false;
  }

  follow(): void {
    const { arm, contacts } = this;
    const { values } = this.parameters;
    if (!contacts[0].touching) return;
    this.sharePerMetre = 1 / this.resonator.lengthMetres;
    arm.frictionDrop = values[Slot.staticFriction] - values[Slot.slidingFriction];
    arm.aim();
    // Rosin's friction falls over all scales of slip, and the model's bell curve over only one. Left
    // fixed, that one makes a slow bow start badly and play sharp.
    const scale = (arm.grippedSpeed / STRIBECK_BOW_METRES_PER_SECOND) ** values[Slot.stribeckTracking];
    for (let index = 0; index < contacts.length; index++) {
      contacts[index].friction.stribeckSpeed = values[Slot.stribeckMetresPerSecond] * scale;
    }
  }
}
