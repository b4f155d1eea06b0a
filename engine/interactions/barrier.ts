import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { PartOf } from '../instrument/part-schema.js';
import { BarrierPoint } from './barrier-point.js';
import type { Interaction, InteractionSetup } from './interaction.js';

export const BARRIER_PARAMETERS = {
  position: parameter(0.5, 0.0005, 1, '', 'Its first point, from the bridge as a share of the length.'),
  endPosition: parameter(0.944, 0.0005, 1, '', 'Its last point.'),
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  againstPosition: parameter(0.2, 0.0005, 1, '', 'Its first point on `against`.'),
  againstEndPosition: parameter(0.8, 0.0005, 1, '', 'Its last point on `against`.'),
  againstAcross: parameter(0.5, 0.005, 0.995, '', 'The other coordinate on `against`.'),
  gapMetres: parameter(0.001, 0, 0.1, 'm', 'The clearance at rest, before slope, curve and profile.'),
  slope: parameter(0, -1, 1, '', 'The clearance that each metre from `apex` towards the last point adds.'),
  curvature: parameter(0, 0, 1000, '1/m', 'One over the radius with which it falls away from `apex`.'),
  apex: parameter(0, 0, 1, '', 'Where the clearance is `gapMetres`: 0 at the first point, 1 at the last.'),
  contactNewtons: parameter(1000, 1, 1e9, 'N', 'The force that presses all of it in by a millimetre.'),
  exponent: parameter(1, 1, 5, '', 'The force grows with this power of the squeeze. 1 is cheapest.'),
  lossSecondsPerMetre: parameter(0.1, 0, 100, 's/m', 'Hunt-Crossley loss: how dead a collision is.'),
  preloadNewtons: parameter(0, 0, 100, 'N', 'Presses the two together, so that they part only when shaken.'),
};
const Slot = slotsOf(BARRIER_PARAMETERS);

const MILLIMETRE = 1e-3;
/** The swing is watched for this long, and for at least this many periods, before the barrier sleeps. */
const WATCH_SECONDS = 0.06;
const WATCH_PERIODS = 2;
/** Partials drift in and out of step, so a swing may grow again by itself. This leaves room for that. */
const SAFE_SHARE = 0.6;
/** A barrier with no gap is let go 60 dB below the note's widest swing. */
const SPENT_SHARE = 1e-3;

/**
 * An obstacle along a resonator, rigid or on another resonator, as a row of collisions (Ducceschi, Bilbao,
 * Willemsen and Serafin 2021, §IV and §V). Out of reach it sleeps, and the resonator rings freely.
 */
export class Barrier implements Interaction {
  readonly contacts: readonly BarrierPoint[];
  private readonly fretted: boolean;
  private readonly profile: Float64Array;
  /** Each point's share of the way from the first to the last. */
  private readonly shares: Float64Array;
  private reshaped = true;
  private shapedLengthMetres = Number.NaN;
  private watchedSeconds = Number.NaN;
  private widestMetres = Number.NaN;

  constructor(
    private readonly setup: InteractionSetup,
    { points, spacing, side, profile }: PartOf<'barrier'>,
  ) {
    this.contacts = Array.from({ length: points }, () => new BarrierPoint(setup, side === 'below' ? 1 : -1));
    this.fretted = spacing === 'frets';
    this.profile = Float64Array.from(profile ?? this.contacts.map(() => 0));
    this.shares = new Float64Array(points);
  }

  clear(): void {
    for (let index = 0; index < this.contacts.length; index++) this.contacts[index].clear();
    this.reshaped = true;
    this.widestMetres = 0;
  }

  strike(): void {
    this.wake();
  }

  release(): void {}

  update(): void {
    const { parameters } = this.setup;
    if (!parameters.changed) return;
    parameters.changed = false;
    this.reshaped = true;
    this.place();
  }

  follow(): void {
    if (this.reshaped || this.shapedLengthMetres !== this.setup.resonator.lengthMetres) {
      this.shape();
      this.wake();
    } else if (this.contacts[0].touching) this.watch();
  }

  private place(): void {
    const { contacts } = this;
    const { values } = this.setup.parameters;
    const first = values[Slot.position];
    const span = values[Slot.endPosition] - first;
    const againstSpan = values[Slot.againstEndPosition] - values[Slot.againstPosition];
    for (let index = 0; index < contacts.length; index++) {
      const { placement, againstPlacement } = contacts[index];
      let share = index / Math.max(contacts.length - 1, 1);
      if (this.fretted && span !== 0) share = (first * ((1 + span / first) ** share - 1)) / span;
      this.shares[index] = share;
      const position = first + share * span;
      placement.moved ||= placement.position !== position || placement.across !== values[Slot.across];
      placement.position = position;
      placement.across = values[Slot.across];
      if (againstPlacement === undefined) continue;
      const opposite = values[Slot.againstPosition] + share * againstSpan;
      againstPlacement.moved ||=
        againstPlacement.position !== opposite || againstPlacement.across !== values[Slot.againstAcross];
      againstPlacement.position = opposite;
      againstPlacement.across = values[Slot.againstAcross];
    }
  }

  private shape(): void {
    const { contacts } = this;
    const { parameters, resonator } = this.setup;
    const { values } = parameters;
    const spanMetres = Math.abs(values[Slot.endPosition] - values[Slot.position]) * resonator.lengthMetres;
    const pressedMetres =
      MILLIMETRE * (values[Slot.preloadNewtons] / values[Slot.contactNewtons]) ** (1 / values[Slot.exponent]);
    for (let index = 0; index < contacts.length; index++) {
      const point = contacts[index];
      const metres = (this.shares[index] - values[Slot.apex]) * spanMetres;
      const rise = metres * (values[Slot.slope] + (values[Slot.curvature] * metres) / 2);
      point.restMetres = pressedMetres - Math.max(values[Slot.gapMetres] + rise + this.profile[index], 0);
      point.collision.newtons = values[Slot.contactNewtons] / contacts.length;
      point.collision.exponent = values[Slot.exponent];
      point.collision.lossSecondsPerMetre = values[Slot.lossSecondsPerMetre];
      point.settle();
    }
    this.shapedLengthMetres = resonator.lengthMetres;
    this.reshaped = false;
  }

  private wake(): void {
    for (let index = 0; index < this.contacts.length; index++) this.contacts[index].touching = true;
    this.watchedSeconds = 0;
  }

  private watch(): void {
    const { contacts } = this;
    const { context, resonator } = this.setup;
    this.watchedSeconds += context.tickSeconds;
    const periods = this.watchedSeconds * resonator.fundamentalHertz * resonator.handling.pitchRatio;
    if (this.watchedSeconds < WATCH_SECONDS || periods < WATCH_PERIODS) return;
    this.watchedSeconds = 0;
    let needed = contacts[0].driven;
    for (let index = 0; index < contacts.length; index++) {
      const { gap, restMetres } = contacts[index];
      const { swingMetres } = gap;
      gap.swingMetres = 0;
      this.widestMetres = Math.max(this.widestMetres, swingMetres);
      needed ||=
        restMetres > 0 || swingMetres > Math.max(-SAFE_SHARE * restMetres, SPENT_SHARE * this.widestMetres);
    }
    if (needed) return;
    // A point that is still squeezed is let go with what it holds, which is next to nothing.
    for (let index = 0; index < contacts.length; index++) contacts[index].clear();
  }
}
