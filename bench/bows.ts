import type { Preset } from '../engine/instrument/schema.js';
import { presetSchema } from '../engine/instrument/schema.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { BLOCK_FRAMES, coreShare, RATE_HERTZ, Take } from './load.js';
import { bestInTurn, compile, inScratch, requireSound } from './peers.js';
import type { Row } from './row.js';

const CELLOS = 32;
const ROUNDS = 5;

function wideCello(): Preset {
  const { preset } = loadPreset('cello');
  const { string, bow } = preset.parts;
  const parts = { ...preset.parts, string: { ...string, torsionPartials: 16 }, bow: { ...bow, points: 3 } };
  return presetSchema.parse({ ...preset, parts });
}

function againstStk(folder: string): Row[] {
  const { preset } = loadPreset('cello');
  const [lowKey] = preset.range;
  const take = new Take(
    preset,
    1,
    Array.from({ length: CELLOS }, (_, voice) => lowKey + voice),
  );
  const bowed = compile(folder, 'stk-bowed', '-lstk');
  const [ours, theirs] = bestInTurn(
    ROUNDS,
    () => 100 * take.play(),
    () => bowed(CELLOS, lowKey, RATE_HERTZ, BLOCK_FRAMES),
  );
  requireSound('the cellos', take.left);
  const method = `the lowest ${CELLOS} keys, bowed together; in turn, best of ${ROUNDS}`;
  const unit = '% of a core';
  return [
    { name: `${CELLOS} cello voices`, value: ours, unit, target: { atMost: 50 }, method },
    { name: `${CELLOS} STK Bowed voices`, value: theirs, unit, method },
    {
      name: 'Cello over STK Bowed',
      value: ours / theirs,
      unit: 'times its CPU',
      method,
      differs:
        'For context only. STK is two delay lines, a friction table and six body filters. Ours is a stiff string of up to 128 modes, elasto-plastic friction on compliant hair, a body and a room.',
    },
  ];
}

export function benchBows(): Row[] {
  return [
    ...inScratch(againstStk),
    {
      name: '8 finite-width bows',
      value: coreShare(wideCello(), 8),
      unit: '% of a core',
      target: { atMost: 50 },
      method: 'The cello with 3 points across 10 mm of hair and 16 torsional modes, body and room included.',
    },
  ];
}
