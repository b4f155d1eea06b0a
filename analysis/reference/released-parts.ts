import { Context } from '../../engine/context.js';
import { EnergyAudit } from '../../engine/energy.js';
import { MACRO_SLOTS } from '../../engine/instrument/macros.js';
import { partSchema } from '../../engine/instrument/part-schema.js';
import { isInteraction, isResonator, partsWhere } from '../../engine/instrument/roles.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { Steering } from '../../engine/instrument/steering.js';
import { Workshop } from '../../engine/instrument/workshop.js';
import { formJunctions, type Junction } from '../../engine/interactions/junction.js';
import { Row, Setting } from '../../engine/kernels/layout.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import type { Resonator } from '../../engine/resonators/resonator.js';
import { CONTROL_COUNT } from '../../engine/voices/voice.js';

const SMALLEST_PRESET = {
  string: { type: 'string' },
  pluck: { type: 'pluck', on: 'string' },
  pickup: { type: 'pickup', from: 'string' },
};

/** The engine's own joined parts, started from a given state as a paper's are, with no player. */
export class ReleasedParts {
  readonly resonators = new Map<string | undefined, Resonator>();
  private readonly context: Context;
  private readonly junction: Junction;
  private readonly audit = new EnergyAudit();

  /** `parts` is written as in a preset. */
  constructor(parts: Record<string, object>, rateHertz: number) {
    const described = Object.entries(parts).map(([name, part]) => [name, partSchema.parse(part)]);
    const preset: Preset = {
      ...presetSchema.parse({ formatVersion: 1, parts: SMALLEST_PRESET }),
      parts: Object.fromEntries(described),
    };
    this.context = new Context(rateHertz, typeScriptKernels.create(), false);
    const workshop = new Workshop(this.context, preset, this.audit);
    const controls = new Float64Array(CONTROL_COUNT);
    const steering = new Steering(this.context, preset, controls, new Float64Array(MACRO_SLOTS.length));
    for (const [name, part] of partsWhere(preset, isResonator)) {
      this.resonators.set(name, workshop.resonator(name, part, steering, 0));
    }
    const interactions = partsWhere(preset, isInteraction).map(([name, part]) =>
      workshop.interaction(name, part, steering, this.resonators),
    );
    const contacts = interactions.flatMap((interaction) => interaction.contacts);
    [this.junction] = formJunctions(this.context, [...this.resonators.values()], contacts);
    steering.note.pitchHertz = 440;
    steering.takePitch();
    steering.follow(true, true);
    for (const interaction of interactions) {
      interaction.clear();
      interaction.strike();
      interaction.update();
    }
    for (const resonator of this.junction.resonators) resonator.update(true);
    for (const interaction of interactions) interaction.follow();
    this.junction.update();
  }

  /** The displacement of each mode of a resonator, to read or to set. */
  modes(name: string): Float64Array {
    return this.row(name, Row.displacement);
  }

  /** Each mode's last step, in metres. */
  increments(name: string): Float64Array {
    return this.row(name, Row.increment);
  }

  modeCount(name: string): number {
    return (this.resonators.get(name) as Resonator).bank.settings[Setting.modeCount];
  }

  output(name: string): number {
    return (this.resonators.get(name) as Resonator).bank.output[0];
  }

  step(): void {
    const { kernels } = this.context;
    const { resonators } = this.junction;
    this.junction.prepare();
    this.junction.solve();
    for (const [index, { bank }] of resonators.entries()) kernels.stepList[index] = bank.id;
    kernels.step(resonators.length, 0);
  }

  storedJoules(): number {
    return this.audit.report().reduce((sum, row) => sum + row.storedJoules, 0);
  }

  private row(name: string, row: number): Float64Array {
    const { rows, capacity } = (this.resonators.get(name) as Resonator).bank;
    return rows.subarray(row * capacity, (row + 1) * capacity) as Float64Array;
  }
}
