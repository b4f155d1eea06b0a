// A preset as it is for one key at a middling velocity, with every controller and macro at rest.
import { Note } from '../../engine/context.js';
import { PART_TYPES } from '../../engine/families/part-types.js';
import { MACRO_AT_REST } from '../../engine/instrument/macros.js';
import { ParameterPlan, Parameters } from '../../engine/instrument/parameters.js';
import type { PartDescription } from '../../engine/instrument/part-schema.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { RANDOM_SOURCE } from '../../engine/instrument/sources.js';
import { CONTROLLER_COUNT, isCentred, restingValue } from '../../engine/voices/controllers.js';
import { Control } from '../../engine/voices/voice.js';
import { clamp } from './numbers.js';

export const USUAL_VELOCITY = 80;

export type Values = Record<string, number>;

/** Every source, by the slots of engine/instrument/sources.ts. */
export function usualSources(): Float64Array {
  const { sources } = new Note();
  for (let slot = 0; slot < CONTROLLER_COUNT; slot++) {
    sources[slot] = isCentred(slot) ? 0.5 : restingValue(slot) / 127;
  }
  sources[Control.velocity] = USUAL_VELOCITY / 127;
  sources[Control.releaseVelocity] = 0.5;
  sources[Control.gain] = 1;
  sources[RANDOM_SOURCE] = 0.5;
  return sources.fill(MACRO_AT_REST, RANDOM_SOURCE + 1);
}

function evaluate(preset: Preset, partName: string, key: number, limited: boolean): Values {
  const part = preset.parts[partName];
  const specs = PART_TYPES[part.type].parameters;
  const plan = new ParameterPlan(preset, partName, specs);
  if (!limited) {
    plan.minima.fill(-Infinity);
    plan.maxima.fill(Infinity);
  }
  const note = new Note();
  const [low, high] = preset.range;
  note.key = 'shared' in part && part.shared ? (low + high) / 2 : clamp(key, low, high);
  note.sources.set(usualSources());
  const parameters = new Parameters(plan, note);
  parameters.followKey();
  parameters.followSources();
  return Object.fromEntries(Object.keys(specs).map((name, slot) => [name, parameters.values[slot]]));
}

/** One part's parameters as they are played. */
export function usualValues(preset: Preset, partName: string, key: number): Values {
  return evaluate(preset, partName, key, true);
}

/** What to write in the preset so that, after its controls have had their say, `played` is played. */
export function writtenValue(preset: Preset, partName: string, parameter: string, played: number): number {
  const playedFor = (written: number): number => {
    const part = { ...preset.parts[partName], [parameter]: written } as PartDescription;
    return evaluate({ ...preset, parts: { [partName]: part } }, partName, 0, false)[parameter];
  };
  const offset = playedFor(0);
  const factor = playedFor(1) - offset;
  return factor === 0 ? played : (played - offset) / factor;
}

/** One voice with no curves and no controls, so that it plays the same note each time. */
export function usualPreset(preset: Preset, key: number): Preset {
  const parts = Object.entries(preset.parts).map(([name, part]) => [
    name,
    { ...part, ...usualValues(preset, name, key) },
  ]);
  const voices = { ...preset.voices, count: 1 };
  return { ...preset, voices, parts: Object.fromEntries(parts), controls: {}, macros: {} };
}
