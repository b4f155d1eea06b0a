import type { Note } from '../context.js';
import { MACRO_SLOTS } from './macros.js';
import type { KeyCurve, ParameterSpecs } from './parameter-spec.js';
import type { Preset } from './schema.js';
import { FIRST_MACRO_SOURCE, sourceSlot } from './sources.js';

/** A line through points: geometric between positive values where that is wanted, else straight. */
class Curve {
  private readonly inputs: Float64Array;
  private readonly outputs: Float64Array;

  constructor(
    points: [number, number][],
    private readonly geometric: boolean,
  ) {
    this.inputs = Float64Array.from(points, ([input]) => input);
    this.outputs = Float64Array.from(points, ([, output]) => output);
  }

  /** Replaces the input in `cell[0]` by the output, so that no number is boxed. */
  apply(cell: Float64Array): void {
    const { inputs, outputs } = this;
    let upper = 0;
    while (upper < inputs.length - 1 && inputs[upper] < cell[0]) upper++;
    const lower = Math.max(upper - 1, 0);
    const share =
      upper === lower ? 0 : Math.min((cell[0] - inputs[lower]) / (inputs[upper] - inputs[lower]), 1);
    const from = outputs[lower];
    const to = outputs[upper];
    cell[0] = this.geometric && from > 0 && to > 0 ? from * (to / from) ** share : from + (to - from) * share;
  }
}

interface Mapping {
  readonly source: number;
  readonly slot: number;
  readonly curve: Curve;
}

/** How one part's parameters follow the key and the controllers. All voices share it. */
export class ParameterPlan {
  readonly curves: Curve[];
  readonly factors: Mapping[] = [];
  readonly offsets: Mapping[] = [];
  readonly minima: Float64Array;
  readonly maxima: Float64Array;

  constructor(preset: Preset, partName: string, specs: ParameterSpecs) {
    const names = Object.keys(specs);
    const part = preset.parts[partName] as unknown as Record<string, number | KeyCurve>;
    this.minima = Float64Array.from(names, (name) => specs[name].min);
    this.maxima = Float64Array.from(names, (name) => specs[name].max);
    this.curves = names.map((name) => {
      const value = part[name];
      const byKey = typeof value === 'number' ? { 0: value } : value.byKey;
      const points = Object.entries(byKey).map(([key, at]): [number, number] => [Number(key), at]);
      return new Curve(points, specs[name].min >= 0);
    });
    for (const [source, targets] of mappedSources(preset)) {
      names.forEach((name, slot) => {
        const { times, plus } = targets[`${partName}.${name}`] ?? {};
        if (times) this.factors.push({ source, slot, curve: new Curve(spreadEvenly(times), true) });
        if (plus) this.offsets.push({ source, slot, curve: new Curve(spreadEvenly(plus), false) });
      });
    }
  }
}

function spreadEvenly(values: number[]): [number, number][] {
  return values.map((value, index) => [index / (values.length - 1), value]);
}

/** Every source that the preset maps, by slot, with its targets. */
export function mappedSources(preset: Preset): [number, Preset['controls'][string]][] {
  const controls = Object.entries(preset.controls).map(([name, targets]) => [sourceSlot(name), targets]);
  const macros = MACRO_SLOTS.map((slot, index) => [FIRST_MACRO_SOURCE + index, preset.macros[slot]?.targets]);
  return [...controls, ...macros].filter(
    (entry): entry is [number, Preset['controls'][string]] => !!entry[1],
  );
}

/** The present values of one part's parameters in one voice. */
export class Parameters {
  readonly values: Float64Array;
  /** Set when a value moves; the part clears it. */
  changed = true;
  private readonly byKey: Float64Array;
  private readonly mapped: Float64Array;
  private readonly cell = new Float64Array(1);

  constructor(
    private readonly plan: ParameterPlan,
    private readonly note: Note,
  ) {
    this.values = new Float64Array(plan.curves.length);
    this.byKey = new Float64Array(plan.curves.length);
    this.mapped = new Float64Array(plan.curves.length);
  }

  followKey(): void {
    const { cell, byKey } = this;
    for (let slot = 0; slot < byKey.length; slot++) {
      cell[0] = this.note.key;
      this.plan.curves[slot].apply(cell);
      byKey[slot] = cell[0];
    }
  }

  followSources(): void {
    const { cell, mapped, values, plan } = this;
    for (let slot = 0; slot < mapped.length; slot++) mapped[slot] = this.byKey[slot];
    for (let index = 0; index < plan.factors.length; index++) {
      this.evaluate(plan.factors[index]);
      mapped[plan.factors[index].slot] *= cell[0];
    }
    for (let index = 0; index < plan.offsets.length; index++) {
      this.evaluate(plan.offsets[index]);
      mapped[plan.offsets[index].slot] += cell[0];
    }
    for (let slot = 0; slot < mapped.length; slot++) {
      const value = Math.min(Math.max(mapped[slot], plan.minima[slot]), plan.maxima[slot]);
      if (value !== values[slot]) this.changed = true;
      values[slot] = value;
    }
  }

  private evaluate({ source, curve }: Mapping): void {
    this.cell[0] = this.note.sources[source];
    curve.apply(this.cell);
  }
}
