import { resonatorType } from '../families/part-types.js';
import { isExciter, isInput, isInteraction, partsWhere, type ResonatorDescription } from './roles.js';
import type { Preset } from './schema.js';

export interface PresetSummary {
  /** An effect has an `input` part. */
  kind: 'instrument' | 'effect';
  description: string;
  /** A piano's action counts as a hammer. */
  exciter: 'pluck' | 'hammer' | 'bow' | 'input';
  range: [number, number];
  /** The first partial follows the key. */
  pitched: boolean;
  /** Note-off stops the sound. */
  damped: boolean;
}

export function describePreset(preset: Preset): PresetSummary {
  const { description, range } = preset;
  if (partsWhere(preset, isInput).length > 0) {
    return { kind: 'effect', description, exciter: 'input', range, pitched: false, damped: false };
  }
  const exciters = partsWhere(preset, isExciter).map(([, part]) => part);
  const dampers = partsWhere(preset, isInteraction).filter(([, part]) => part.type === 'damper');
  const played = preset.parts[exciters[0].on] as ResonatorDescription;
  return {
    kind: 'instrument',
    description,
    exciter: exciters[0].type === 'action' ? 'hammer' : exciters[0].type,
    range,
    pitched: resonatorType(played).pitched(played),
    damped: exciters.every(({ on }) => dampers.some(([, damper]) => damper.on === on)),
  };
}
