import { expect, test } from 'vitest';
import {
  controller,
  energyBalance,
  engineFor,
  factoryPreset,
  note,
  play,
  presetOf,
  wheel,
} from '../support/playing.js';
import { bakedPartOf, changed, soundingPart } from './rig.js';

const dome = {
  ...bakedPartOf(factoryPreset('opera-gong')),
  denseModes: { count: 20, pointCount: 3, coupling: 30 },
};
const out = { type: 'pickup', from: 'dome' };
const stick = {
  type: 'hammer',
  on: 'dome',
  position: 0.45,
  kilograms: 0.02,
  metresPerSecond: 5,
  lossSecondsPerMetre: 0.2,
};
const PHRASE = [
  note(0, 0.02, 69, 127),
  wheel(0.01, 0.7),
  note(0.03, 0.01, 69, 127),
  controller(0.02, 1, 127),
];
const controls = { modWheel: { 'dome.nonlinearity': { times: [1, 4] } } };

test.each([
  [
    'a hammer and a damper',
    { dome, stick, hand: { type: 'damper', on: 'dome', decaySeconds: 0.01 }, out },
    48000,
  ],
  [
    'a bow and a pluck',
    { dome, bow: { type: 'bow', on: 'dome' }, nail: { type: 'pluck', on: 'dome', forceNewtons: 60 }, out },
    22050,
  ],
  ['a hammer, between kicks too', { dome, stick, out }, 96000],
  [
    'a string that drives it as a shared part',
    {
      string: { type: 'string', maxPartials: 8 },
      stick: { ...stick, on: 'string' },
      bridge: { type: 'pickup', from: 'string', to: 'dome', gainDecibels: 10 },
      dome: { ...dome, shared: true },
      out,
    },
    48000,
  ],
])('the books balance under %s', (_, parts, sampleRateHertz) => {
  const preset = presetOf(parts, { range: [60, 72], voices: { count: 1 }, controls });
  const { error, faults, rows } = energyBalance(preset, PHRASE, 0.06, { sampleRateHertz });
  expect(faults).toBe(0);
  expect(error).toBeLessThan(1e-10);
  expect(rows.find(({ part }) => part === 'dome')?.lostJoules).toBeGreaterThan(0);
});

test('settling the drift and going linear supply no energy', () => {
  const parts = { dome: { ...dome, decaySeconds: 0.05 }, stick, out };
  const { rows } = energyBalance(presetOf(parts, { voices: { count: 1 } }), [note(0, 0.02, 69, 127)], 0.03);
  const { tine: steel, thumb } = factoryPreset('kalimba').parts;
  const bare = presetOf({ tine: steel, thumb, out: { ...out, from: 'tine' } }, { voices: { count: 1 } });
  const tine = energyBalance(bare, [note(0, 0.02, 72, 127)], 0.15).rows;
  for (const { suppliedJoules, lostJoules } of [...rows, ...tine].filter(({ part }) =>
    ['dome', 'tine'].includes(part),
  ))
    expect(Math.abs(suppliedJoules) / lostJoules).toBeLessThan(1e-10);
});

test.each(['gong', 'thunder-sheet', 'opera-gong'])(
  '%s gains no energy when driven far beyond its range',
  (name) => {
    const engine = engineFor(changed(name, { nonlinearity: 30 }));
    play(engine, [note(0, 0.1, 60, 127)], 0.05);
    const part = soundingPart(engine);
    const first = part.storedJoules();
    for (let look = 0, before = first; look < 10; look++) {
      play(engine, [], 0.02);
      expect(part.storedJoules() - before).toBeLessThan(1e-4 * Math.abs(first));
      before = part.storedJoules();
    }
    expect(engine.faults).toBe(0);
  },
);
