import type { Context } from '../context.js';
import type { EnergeticPart, EnergyAudit } from '../energy.js';
import { interactionType, PART_TYPES, resonatorType } from '../families/part-types.js';
import type { Interaction } from '../interactions/interaction.js';
import type { Resonator } from '../resonators/resonator.js';
import { ParameterPlan, Parameters } from './parameters.js';
import type { InteractionDescription, ResonatorDescription } from './roles.js';
import type { Preset } from './schema.js';
import type { Steering } from './steering.js';

/** Makes parts from their descriptions, working out once what all the voices have in common. */
export class Workshop {
  /** Every resonator made so far. */
  readonly resonators: Resonator[] = [];
  /** The same by name, and all that steers them. */
  readonly copiesOf = new Map<string, Resonator[]>();
  readonly steerings = new Set<Steering>();
  readonly plans = new Map<string, ParameterPlan>();
  private readonly common = new Map<string, unknown>();
  private readonly copies = new Map<string, number>();

  constructor(
    readonly context: Context,
    readonly preset: Preset,
    private readonly audit: EnergyAudit,
  ) {}

  private readonly once = <Value>(key: string, make: () => Value): Value => {
    if (!this.common.has(key)) this.common.set(key, make());
    return this.common.get(key) as Value;
  };

  parameters(name: string, steering: Steering): Parameters {
    const specs = PART_TYPES[this.preset.parts[name].type].parameters;
    const plan = this.plans.get(name) ?? new ParameterPlan(this.preset, name, specs);
    this.plans.set(name, plan);
    this.steerings.add(steering);
    const parameters = new Parameters(plan, steering.note);
    steering.parameters.push(parameters);
    return parameters;
  }

  /** Enters a part in the engine's energy report. */
  audited<Part extends EnergeticPart>(name: string, part: Part): Part {
    this.audit.add(name, part);
    return part;
  }

  resonator(name: string, part: ResonatorDescription, steering: Steering, ear: number): Resonator {
    const { context, preset, once } = this;
    const parameters = this.parameters(name, steering);
    const setup = { context, parameters, note: steering.note, preset, name, ear, once };
    const resonator = resonatorType(part).build(setup, part);
    this.resonators.push(resonator);
    this.copiesOf.set(name, [...(this.copiesOf.get(name) ?? []), resonator]);
    return this.audited(name, resonator);
  }

  interaction(
    name: string,
    part: InteractionDescription,
    steering: Steering,
    resonators: Map<string | undefined, Resonator>,
  ): Interaction {
    const interaction = interactionType(part).build(
      {
        context: this.context,
        parameters: this.parameters(name, steering),
        note: steering.note,
        resonator: resonators.get(part.on) as Resonator,
        against: resonators.get(part.against),
        seed: this.nextSeed(name),
      },
      part,
    );
    for (const contact of interaction.contacts) this.audited(name, contact);
    return interaction;
  }

  /** From the name and the voice, so that adding or moving another part changes nothing here. */
  private nextSeed(name: string): number {
    const copy = this.copies.get(name) ?? 0;
    this.copies.set(name, copy + 1);
    return [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 999983, 0) + 64 * copy;
  }
}
