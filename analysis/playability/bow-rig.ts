// One voice of a preset, with the bow's force and speed in our hands. The parts are the ones that play live.
import { Context } from '../../engine/context.js';
import { EnergyAudit } from '../../engine/energy.js';
import { Ensemble } from '../../engine/instrument/ensemble.js';
import { ParameterPlan, Parameters as PartParameters } from '../../engine/instrument/parameters.js';
import { PhysicalVoice } from '../../engine/instrument/physical-voice.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { SharedParts } from '../../engine/instrument/shared-parts.js';
import type { Steering } from '../../engine/instrument/steering.js';
import { Workshop } from '../../engine/instrument/workshop.js';
import { BOW_PARAMETERS } from '../../engine/interactions/bow.js';
import type { BowHair } from '../../engine/interactions/bow-hair.js';
import type { Interaction } from '../../engine/interactions/interaction.js';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { Random } from '../../engine/random.js';
import { CONTROL_COUNT, Control } from '../../engine/voices/voice.js';
import { keyHertz } from '../fit/numbers.js';
import { usualPreset, usualSources, usualValues } from '../fit/usual-note.js';

export type Bowing = Record<keyof typeof BOW_PARAMETERS, number>;

export const SAMPLE_RATE_HERTZ = 48000;
const NAMES = Object.keys(BOW_PARAMETERS) as (keyof Bowing)[];

/** A map must reach forces that no preset is allowed, so these values are held to no range. */
class HeldParameters extends PartParameters {
  override followSources(): void {}
}

class RigWorkshop extends Workshop {
  bowName = '';
  bowParameters!: PartParameters;
  readonly interactions = new Map<string, Interaction>();

  override parameters(name: string, steering: Steering): PartParameters {
    if (name !== this.bowName) return super.parameters(name, steering);
    this.bowParameters = new HeldParameters(
      new ParameterPlan(this.preset, name, BOW_PARAMETERS),
      steering.note,
    );
    return this.bowParameters;
  }

  override interaction(...args: Parameters<Workshop['interaction']>): Interaction {
    const interaction = super.interaction(...args);
    this.interactions.set(args[0], interaction);
    return interaction;
  }
}

export class BowRig {
  /** The preset's own stroke, without the wander and the noise of a human arm. */
  readonly usual: Bowing;
  /** The lowest mode of what is bowed. */
  readonly hertz: number;
  /** The voice's own, by their names in the preset. */
  readonly interactions: ReadonlyMap<string, Interaction>;
  /** The slip over which the friction falls, at a speed of 1 m/s. */
  readonly unitStribeck: number;
  /** The force of `pressure` 1, at a speed of 1 m/s and a position of 1. */
  private readonly unitNewtons: number;
  private readonly context: Context;
  private readonly voice: PhysicalVoice;
  private readonly ensemble: Ensemble;
  private readonly parameters: PartParameters;
  private slip = new Float64Array(0);
  private frame = 0;

  constructor(preset: Preset, bowName: string, key: number, kernels: KernelBackend) {
    const played = usualPreset(preset, key);
    for (const [name, { type }] of Object.entries(played.parts))
      if (type === 'vibrato') delete played.parts[name];
    this.context = new Context(SAMPLE_RATE_HERTZ, kernels.create(), false);
    const workshop = new RigWorkshop(this.context, played, new EnergyAudit());
    workshop.bowName = bowName;
    const macros = new Float64Array(0);
    // Sound flows only onwards into the shared parts, so they are never run.
    const shared = new SharedParts(workshop, macros, true);
    this.voice = new PhysicalVoice(workshop, shared, macros, new Random(0));
    this.voice.controls.set(usualSources().subarray(0, CONTROL_COUNT));
    this.voice.controls[Control.pitchHertz] = keyHertz(key);
    this.ensemble = new Ensemble(this.context.kernels, [this.voice], shared.audio);
    this.parameters = workshop.bowParameters;

    this.interactions = workshop.interactions;
    const { contacts } = this.interactions.get(bowName) as Interaction;
    const hair = contacts[contacts.length >> 1] as BowHair;
    const commit = hair.commit.bind(hair);
    hair.commit = () => {
      commit();
      this.slip[this.frame++] = hair.friction.slip;
    };

    this.usual = { ...(usualValues(preset, bowName, key) as Bowing), unsteadiness: 0, noise: 0 };
    this.begin({
      ...this.usual,
      metresPerSecond: 1,
      position: 0.1,
      pressure: 1,
      attackPressure: 0,
      swell: 0,
    });
    this.draw(1 / SAMPLE_RATE_HERTZ);
    this.unitNewtons = 0.1 * hair.friction.normalNewtons * contacts.length;
    this.unitStribeck = hair.friction.stribeckSpeed;
    this.hertz = hair.resonator.fundamentalHertz;
  }

  /** The force that the arm gives to a `pressure` of 1. */
  newtonsPerPressure({ metresPerSecond, position }: Pick<Bowing, 'metresPerSecond' | 'position'>): number {
    return (this.unitNewtons * metresPerSecond) / position;
  }

  /** Starts a stroke with everything at rest. */
  begin(bowing: Bowing): void {
    this.voice.silence();
    this.change(bowing);
    this.voice.strike();
  }

  change(bowing: Bowing): void {
    this.parameters.values.set(NAMES.map((name) => bowing[name]));
    this.parameters.changed = true;
  }

  /** Goes on for whole ticks, and gives the velocity of the string against the hair. */
  draw(seconds: number): Float64Array {
    const { tickFrames, tickSeconds } = this.context;
    const ticks = Math.ceil(seconds / tickSeconds);
    this.slip = new Float64Array(ticks * tickFrames);
    this.frame = 0;
    for (let tick = 0; tick < ticks; tick++) {
      this.ensemble.render(tickFrames);
      this.ensemble.tick();
    }
    return this.slip;
  }
}
