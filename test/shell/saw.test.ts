import { expect, test } from 'vitest';
import { storeBends } from '../../analysis/bake/bent-baker.js';
import { bendingPlan } from '../../engine/families/bent-schema.js';
import type { PartOf } from '../../engine/instrument/part-schema.js';
import {
  centsBetween,
  keyHertz,
  levelDecibels,
  partialNear,
  pitchErrorCents,
  spectrumOf,
} from '../support/analysis.js';
import { controller, energyBalance, factoryPreset, note, play, presetOf, wheel } from '../support/playing.js';
import { shell } from './plans.js';

const SAW = factoryPreset('musical-saw');
const BLADE = SAW.parts.blade as Required<PartOf<'bent'>>;

const struck = (blade: object = BLADE) =>
  presetOf(
    {
      blade,
      mallet: { type: 'hammer', on: 'blade', position: 0.4, across: 0.02 },
      out: { type: 'pickup', from: 'blade', gainDecibels: -30 },
    },
    { voices: { bendRangeSemitones: 12 } },
  );

/** An even strip, bent by a force and a moment at its end. */
function bentStrip(newtonMetres: number) {
  const loads = [true, false].flatMap((constant) => [
    { type: 'edgeForce', edge: 'end', newtons: [0, 0, -1.5], constant },
    { type: 'moment', edge: 'end', newtonMetres, constant },
  ]);
  const plan = shell({
    surface: { shape: 'strip', lengthMetres: 0.4, widthMetres: 0.04 },
    thicknessMetres: 0.0005,
    // Half of the width is enough for the trapped mode.
    edges: { start: 'clamped', firstSide: 'symmetry' },
    loads,
    elementsAlong: 10,
    elementsAcross: 2,
  });
  return storeBends(plan, bendingPlan.parse({ steps: 1, searchedModes: 12 }));
}

test('an S-bend traps a mode, which rises with the curvature; a plain arc traps none', () => {
  const { hertz, heldShares } = bentStrip(0.28);
  // Euler and Bernoulli's free bar, as long as the whole strip is wide.
  const flatHertz = (22.373 * 0.0005 * Math.sqrt(210e9 / (12 * 0.91 * 7800))) / (2 * Math.PI * 0.08 ** 2);
  expect(hertz[0][0]).toBeGreaterThan(flatHertz);
  expect(hertz[1][0]).toBeGreaterThan(1.1 * hertz[0][0]);
  for (const [tuned, ...others] of heldShares) expect(tuned).toBeLessThan(Math.max(...others) / 100);
  expect(() => bentStrip(-0.1)).toThrow(/keeps clear of the hands/);
});

test('struck, the saw rings on in the key’s pitch alone, unless the hands let go', () => {
  const othersDecibels = (heldDecaySeconds: number) => {
    const sound = play(struck({ ...BLADE, heldDecaySeconds }), [note(0, 2, 76, 100)], 1.5);
    expect(Math.abs(pitchErrorCents(sound, 1, 1.5, keyHertz(76)))).toBeLessThan(3);
    const { binHertz, amplitudes } = spectrumOf(sound, 1, 1.5);
    const below = amplitudes.slice(0, Math.round((0.9 * keyHertz(76)) / binHertz));
    return 20 * Math.log10(Math.max(...below) / Math.max(...amplitudes));
  };
  expect(othersDecibels(BLADE.heldDecaySeconds as number)).toBeLessThan(-60);
  expect(othersDecibels(120)).toBeGreaterThan(-30);
});

test('the wheel bends the blade: its other modes go where the table says, and are not transposed', () => {
  const loose = struck({ ...BLADE, heldDecaySeconds: 120, detuneCents: 0, lowCutHertz: 0 });
  const [low, high] = [BLADE.modes.hertz[1], BLADE.modes.hertz[4]];
  const key = 69;
  const share = Math.log2(high[0] / keyHertz(key));
  const spectrum = spectrumOf(play(loose, [note(0, 2, key, 100), wheel(0.05, share)], 1.3), 0.3, 1.3);
  const floor = partialNear(spectrum, high[0]).decibels - 40;
  const strong = high.filter((hertz) => hertz > 300 && partialNear(spectrum, hertz, 3).decibels > floor);
  expect(strong.length).toBeGreaterThan(8);
  for (const hertz of strong)
    expect(Math.abs(centsBetween(partialNear(spectrum, hertz, 8).hertz, hertz))).toBeLessThan(2);
  const intervals = high.map((hertz, mode) => centsBetween(hertz, low[mode]));
  expect(Math.max(...intervals) - Math.min(...intervals)).toBeGreaterThan(1000);
});

test('bowed, it is nearly pure, and slides between legato notes without a gap', () => {
  const sound = play(SAW, [note(0, 0.65, 72), note(0.6, 0.8, 79)], 1.4);
  const spectrum = spectrumOf(sound, 0.3, 0.6);
  const [first, ...others] = [1, 2, 3, 4].map(
    (partial) => partialNear(spectrum, partial * keyHertz(72)).decibels,
  );
  expect(Math.max(...others) - first).toBeLessThan(-25);
  expect(Math.abs(pitchErrorCents(sound, 0.655, 0.675, keyHertz(75.5)))).toBeLessThan(100);
  expect(Math.abs(pitchErrorCents(sound, 0.8, 1.4, keyHertz(79)))).toBeLessThan(6);
  expect(Math.abs(levelDecibels(sound, 0.64, 0.7) - levelDecibels(sound, 0.5, 0.6))).toBeLessThan(4);
});

test('the books balance through a slide, a bend past the table and a vibrato', () => {
  const events = [controller(0, 1, 127), note(0, 0.1, 70), note(0.08, 0.15, 91, 120), wheel(0.2, 1)];
  const { error, faults } = energyBalance(SAW, events, 0.3);
  expect(faults).toBe(0);
  expect(error).toBeLessThan(1e-10);
});

test.each([
  [
    'a bend is missing',
    { modes: { ...BLADE.modes, kilograms: BLADE.modes.kilograms.slice(1) } },
    /is damaged/,
  ],
  [
    'the pitches are out of order',
    { modes: { ...BLADE.modes, hertz: [...BLADE.modes.hertz].reverse() } },
    /is damaged/,
  ],
  [
    'the blade has changed',
    { structure: { ...BLADE.structure, thicknessMetres: 0.001 } },
    /has changed.*thicknessMetres/,
  ],
  ['nothing is baked', { modes: undefined }, /no computed modes/],
])('a bent part is refused when %s', (_, change, message) => {
  expect(() => struck({ ...BLADE, ...change })).toThrow(message);
});
