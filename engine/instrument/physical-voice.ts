import { InputForce } from '../interactions/input-force.js';
import type { Interaction } from '../interactions/interaction.js';
import { formJunctions, type Junction } from '../interactions/junction.js';
import { MixCell } from '../kernels/mix.js';
import type { Random } from '../random.js';
import type { Resonator } from '../resonators/resonator.js';
import { CONTROL_COUNT, Control, type Voice } from '../voices/voice.js';
import { Glide } from './glide.js';
import { endsSanely, Pickup } from './pickup.js';
import { isInput, isInteraction, isPickup, isResonator, partsWhere } from './roles.js';
import type { SharedParts } from './shared-parts.js';
import { Steering } from './steering.js';
import type { Workshop } from './workshop.js';

/** About 11 ms. */
const FADE_TICKS = 8;
/** A note ends 80 dB below its own peak. */
const END_SHARE = 1e-4;
/** The loudness sinks with a time constant of about 40 ms, which bridges the lowest periods. */
const LOUDNESS_KEEPS = 0.967;

/** A part that adds to a resonator's output, once that has been computed. */
interface Finisher {
  finish(frames: number): void;
}

function isFinisher<Part extends object>(part: Part): part is Part & Finisher {
  return 'finish' in part;
}

/** One note's own copy of the parts that are not shared. */
export class PhysicalVoice implements Voice {
  readonly controls = new Float64Array(CONTROL_COUNT);
  readonly junctions: Junction[];
  readonly pickups: Pickup[] = [];
  sounding = false;
  /** The ensemble puts its own here, to be told when `sounding` changes. */
  roll = { outdated: true };
  /** Whether a key or pedal holds the note. */
  held = false;
  loudness = Number.NaN;
  private readonly steering: Steering;
  private readonly glide: Glide;
  private readonly resonators: Resonator[];
  private readonly interactions: Interaction[];
  private readonly finishers: Finisher[];
  /** A key pressed without a sound still holds its damper up, so its voice must last. */
  private readonly liftsDamper: boolean;
  private peakLoudness = Number.NaN;
  private fading = false;
  private fadeTicksLeft = 0;

  constructor(
    workshop: Workshop,
    shared: SharedParts,
    macros: Float64Array,
    private readonly random: Random,
  ) {
    const { context, preset } = workshop;
    const steering = new Steering(context, preset, this.controls, macros);
    this.steering = steering;
    this.glide = new Glide(context, steering.note, this.controls, preset.voices.glideSeconds);
    const byName = new Map<string | undefined, Resonator>();
    for (const [name, part] of partsWhere(preset, isResonator)) {
      if (!part.shared) byName.set(name, workshop.resonator(name, part, steering, 0));
    }
    this.resonators = [...byName.values()];
    this.interactions = partsWhere(preset, isInteraction).map(([name, part]) =>
      workshop.interaction(name, part, steering, byName),
    );
    for (const [name, { to }] of partsWhere(preset, isInput)) {
      const resonator = byName.get(to);
      if (resonator === undefined) continue;
      const parameters = workshop.parameters(name, steering);
      const setup = { context, parameters, note: steering.note, resonator, seed: 0 };
      this.interactions.push(workshop.audited(name, new InputForce(setup, shared.audio)));
    }
    this.finishers = [...this.resonators, ...this.interactions].filter(isFinisher);
    this.liftsDamper = shared.openStrings.length > 0;
    this.junctions = formJunctions(
      context,
      this.resonators,
      this.interactions.flatMap(({ contacts }) => contacts),
    );
    for (const [name, { from, to }] of partsWhere(preset, isPickup)) {
      const bank = byName.get(from)?.bank;
      if (bank === undefined) continue;
      const parameters = workshop.parameters(name, steering);
      this.pickups.push(new Pickup(context, parameters, steering.note, [bank, bank], shared.inputOf(to)));
    }
    this.silence();
  }

  strike(): void {
    const fresh = !this.sounding;
    if (fresh) this.glide.jump();
    else this.glide.start(true);
    this.steering.takeStroke(this.random);
    this.steering.takePitch();
    this.steering.follow(fresh, true);
    for (let index = 0; index < this.interactions.length; index++) this.interactions[index].strike();
    this.updateParts(fresh);
    if (fresh) this.updatePickups(true);
    this.peakLoudness = this.loudness;
    this.sounding = true;
    this.roll.outdated = true;
    this.held = true;
  }

  slide(): void {
    this.glide.start(false);
  }

  release(): void {
    this.held = false;
    for (let index = 0; index < this.interactions.length; index++) this.interactions[index].release();
  }

  fadeOut(): void {
    this.fading = this.sounding;
  }

  silence(): void {
    for (let index = 0; index < this.interactions.length; index++) this.interactions[index].clear();
    for (let index = 0; index < this.resonators.length; index++) this.resonators[index].clear();
    for (let index = 0; index < this.pickups.length; index++) this.pickups[index].cells[MixCell.peak] = 0;
    this.sounding = false;
    this.roll.outdated = true;
    this.held = false;
    this.fading = false;
    this.fadeTicksLeft = FADE_TICKS;
    this.loudness = 0;
  }

  /** The control update of a sounding voice. */
  tick(): void {
    const gliding = this.glide.advance();
    if (gliding) this.steering.takePitch();
    this.steering.follow(false, gliding);
    this.updateParts(gliding);
    if (this.fading) this.fadeTicksLeft--;
    this.updatePickups(false);

    let excited = this.liftsDamper && this.held && this.peakLoudness === 0;
    for (let index = 0; index < this.junctions.length; index++) excited ||= this.junctions[index].excited;
    this.loudness *= LOUDNESS_KEEPS;
    for (let index = 0; index < this.pickups.length; index++) {
      this.loudness = Math.max(this.loudness, this.pickups[index].cells[MixCell.peak]);
      this.pickups[index].cells[MixCell.peak] = 0;
    }
    this.peakLoudness = Math.max(this.peakLoudness, this.loudness);
    if (this.fadeTicksLeft < 0 || (!excited && this.loudness <= END_SHARE * this.peakLoudness))
      this.silence();
  }

  /** Completes the frames just computed. If they are not finite, falls silent and returns false. */
  finish(frames: number): boolean {
    for (let index = 0; index < this.finishers.length; index++) this.finishers[index].finish(frames);
    for (let index = 0; index < this.resonators.length; index++) {
      if (endsSanely(this.resonators[index].bank.output, frames)) continue;
      this.silence();
      return false;
    }
    return true;
  }

  private updateParts(newPitch: boolean): void {
    const { resonators, interactions, junctions } = this;
    for (let index = 0; index < resonators.length; index++)
      resonators[index].handling.pitchRatio = this.steering.bendRatio;
    for (let index = 0; index < interactions.length; index++) interactions[index].update();
    for (let index = 0; index < resonators.length; index++) resonators[index].update(newPitch);
    for (let index = 0; index < interactions.length; index++) interactions[index].follow();
    for (let index = 0; index < junctions.length; index++) junctions[index].update();
  }

  private updatePickups(jump: boolean): void {
    const { note } = this.steering;
    const fade = Math.max(this.fadeTicksLeft, 0) / FADE_TICKS;
    note.gain = this.steering.loudnessGain * fade * fade * (3 - 2 * fade);
    note.pan = note.sources[Control.pan];
    for (let index = 0; index < this.pickups.length; index++) this.pickups[index].update(jump);
  }
}
