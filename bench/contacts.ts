import { loadPreset } from '../host-bridge/presets/load.js';
import { coreShare } from './load.js';
import type { Row } from './row.js';

const CASES = [
  { name: '8 tanpura strings', preset: 'tanpura', voices: 8 },
  { name: 'one snare drum', preset: 'snare-drum', voices: 1 },
  { name: 'one tromba marina', preset: 'tromba-marina', voices: 1 },
];

export function benchContacts(): Row[] {
  return CASES.map(({ name, preset, voices }) => {
    const instrument = loadPreset(preset).preset;
    // A drum would fall silent within the second that is timed. Long decays keep its wires at work.
    for (const part of Object.values(instrument.parts)) {
      if (part.type === 'membrane') Object.assign(part, { decaySeconds: 5, thudSeconds: 5 });
    }
    return {
      name,
      value: coreShare(instrument, voices),
      unit: '% of a core',
      target: { atMost: 50 },
      method: `${preset}, with every barrier awake for the whole second, at 48 kHz`,
    };
  });
}
