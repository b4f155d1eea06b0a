import type { Context } from '../context.js';
import type { EnergeticPart, EnergyAudit } from '../energy.js';
import { Bow } from '../interactions/bow.js';
import { Damper } from '../interactions/damper.js';
import { Hammer } from '../interactions/hammer.js';
import type { Interaction, InteractionSetup } from '../interactions/interaction.js';
import { Pluck } from '../interactions/pluck.js';
import { Vibrato } from '../interactions/vibrato.js';
import { Body } from '../resonators/body.js';
import {
  type BodyMode,
  type BridgeConductance,
  bodyModes,
  bridgeConductance,
} from '../resonators/body-modes.js';
import type { Resonator } from '../resonators/resonator.js';
import { StiffString } from '../resonators/string.js';
import { ParameterPlan, Parameters } from './parameters.js';
import { PART_PARAMETERS } from './part-parameters.js';
import { type InteractionDescription, isResonator, partsWhere, type ResonatorDescription } from './roles.js';
import type { Preset } from './schema.js';
import type { Steering } from './steering.js';

const RIGID_BRIDGE: BridgeConductance = new Float64Array(1);

/** Makes parts from their descriptions, working out once what all the voices have in common. */
export class Workshop {
  /** Every resonator made so far. */
  readonly resonators: Resonator[] = [];
  private readonly plans: Map<string, ParameterPlan>;
  private readonly modes = new Map<string, BodyMode[]>();
  private readonly conductances = new Map<string | undefined, BridgeConductance>();
  private seed = 0;

  constructor(
    readonly context: Context,
    readonly preset: Preset,
    private readonly audit: EnergyAudit,
  ) {
    const parts = Object.entries(preset.parts);
    this.plans = new Map(
      parts.map(([name, { type }]) => [name, new ParameterPlan(preset, name, PART_PARAMETERS[type])]),
    );
    for (const [name, part] of partsWhere(preset, isResonator)) {
      if (part.type !== 'body') continue;
      const modes = bodyModes(part);
      this.modes.set(name, modes);
      const isBridge = parts.some(([, other]) => other.type === 'string' && other.bridge === name);
      if (isBridge) this.conductances.set(name, bridgeConductance(modes));
    }
  }

  parameters(name: string, steering: Steering): Parameters {
    const parameters = new Parameters(this.plans.get(name) as ParameterPlan, steering.note);
    steering.parameters.push(parameters);
    return parameters;
  }

  /** Enters a part in the engine's energy report. */
  audited<Part extends EnergeticPart>(name: string, part: Part): Part {
    this.audit.add(name, part);
    return part;
  }

  resonator(name: string, part: ResonatorDescription, steering: Steering, ear: number): Resonator {
    const { context } = this;
    const parameters = this.parameters(name, steering);
    const resonator =
      part.type === 'string'
        ? new StiffString(
            context,
            parameters,
            steering.note,
            part,
            this.conductances.get(part.bridge) ?? RIGID_BRIDGE,
          )
        : new Body(context, parameters, this.modes.get(name) as BodyMode[], ear);
    this.resonators.push(resonator);
    return this.audited(name, resonator);
  }

  interaction(
    name: string,
    part: InteractionDescription,
    steering: Steering,
    resonator: Resonator,
  ): Interaction {
    const parameters = this.parameters(name, steering);
    const setup: InteractionSetup = {
      context: this.context,
      parameters,
      note: steering.note,
      resonator,
      seed: this.seed++,
    };
    switch (part.type) {
      case 'pluck':
        return this.audited(name, new Pluck(setup, part.tool));
      case 'hammer':
        return this.audited(name, new Hammer(setup));
      case 'bow':
        return this.audited(name, new Bow(setup));
      case 'damper':
        return new Damper(setup);
      case 'vibrato':
        return new Vibrato(setup);
    }
  }
}
