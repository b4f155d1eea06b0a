import type { Preset } from '../engine/instrument/schema.js';
import { presetSchema } from '../engine/instrument/schema.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { coreShare } from './load.js';
import type { Row } from './row.js';

function wideCello(): Preset {
  const { preset } = loadPreset('cello');
  const { string, bow } = preset.parts;
  const parts = { ...preset.parts, string: { ...string, torsionPartials: 16 }, bow: { ...bow, points: 3 } };
  return presetSchema.parse({ ...preset, parts });
}

export function benchBows(): Row[] {
  return [
    {
      name: '8 finite-width bows',
      value: coreShare(wideCello(), 8),
      unit: '% of a core',
      target: { atMost: 50 },
      method: 'The cello with 3 points across 10 mm of hair and 16 torsional modes, body and room included.',
    },
  ];
}
