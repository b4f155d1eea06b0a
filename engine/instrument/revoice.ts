// Changes the parameters, curves and mappings of an engine that is playing. For editors: it allocates.
import { PART_TYPES } from '../families/part-types.js';
import { mappedSources, ParameterPlan } from './parameters.js';
import type { Preset } from './schema.js';
import type { Workshop } from './workshop.js';

/** All that is fixed when an engine is built. Presets for which this is equal can be revoiced into each other. */
export function structureOf(preset: Preset): string {
  const parts = Object.entries(preset.parts).map(([name, part]) => [
    name,
    // A piano's scale is worked out for all keys at once, from the parameters of its unison.
    Object.entries(part).filter(
      ([field]) => part.type === 'unison' || !Object.hasOwn(PART_TYPES[part.type].parameters, field),
    ),
  ]);
  const sources = mappedSources(preset).map(([slot]) => slot);
  return JSON.stringify([preset.range, preset.voices, parts, sources.sort()]);
}

/** Sounding notes follow at their next control update. `preset` must have the engine's structure. */
export function revoice({ plans, steerings }: Workshop, preset: Preset): void {
  for (const [name, plan] of plans) {
    Object.assign(plan, new ParameterPlan(preset, name, PART_TYPES[preset.parts[name].type].parameters));
  }
  for (const { note, parameters } of steerings) {
    // A voice that has never played has no key, and reads its curves when it gets one.
    if (Number.isNaN(note.key)) continue;
    for (const values of parameters) {
      values.followKey();
      values.followSources();
    }
  }
}
