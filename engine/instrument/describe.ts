import { resonatorType } from '../families/part-types.js';
import {
  type ExciterDescription,
  isExciter,
  isInteraction,
  partsWhere,
  type ResonatorDescription,
} from './roles.js';
import type { Preset } from './schema.js';

export interface PresetSummary {
  kind: 'instrument';
  description: string;
  exciter: ExciterDescription['type'];
  range: [number, number];
  /** The first partial follows the key. */
  pitched: boolean;
  /** Note-off stops the sound. */
  damped: boolean;
}

export function describePreset(preset: Preset): PresetSummary {
  const exciters = partsWhere(preset, isExciter).map(([, part]) => part);
  const dampers = partsWhere(preset, isInteraction).filter(([, part]) => part.type === 'damper');
  const played = preset.parts[exciters[0].on] as ResonatorDescription;
  return {
    kind: 'instrument',
    description: preset.description,
    exciter: exciters[0].type,
    range: preset.range,
    pitched: resonatorType(played).pitched(played),
    damped: exciters.every(({ on }) => dampers.some(([, damper]) => damper.on === on)),
  };
}
