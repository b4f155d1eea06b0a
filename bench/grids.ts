import { presetSchema } from '../engine/instrument/schema.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { coreShare } from './load.js';
import type { Row } from './row.js';

const VOICES = 32;
const POINTS = 140;

export function benchGrids(): Row[] {
  const { preset } = loadPreset('slide-guitar');
  // So low a pitch could use more points, and every voice gets the most that it may have.
  const string = { ...preset.parts.string, maxPoints: POINTS, pitchHertz: 77, stretching: 'pointwise' };
  const cubic = presetSchema.parse({ ...preset, parts: { ...preset.parts, string } });
  return [
    {
      name: `${VOICES} cubic grid strings of ${POINTS} points`,
      value: coreShare(cubic, VOICES),
      unit: '% of a core',
      target: { atMost: 50 },
      method: 'Plucked together and held for a second, with body and room.',
    },
  ];
}
