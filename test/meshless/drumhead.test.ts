import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bakePreset } from '../../analysis/bake/bake-preset.js';
import type { Point } from '../../analysis/elements/polygon.js';
import { laplaceModes } from '../../analysis/meshless/laplace-modes.js';
import type { PartOf } from '../../engine/instrument/part-schema.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { centsBetween, keyHertz, partialNear, peakOf, spectrumOf } from '../support/analysis.js';
import { scratchFolder } from '../support/cli.js';
import { energyBalance, factoryPreset, note, play, presetOf } from '../support/playing.js';

const drum = (head: object, stick: object = {}) => ({
  head: { type: 'membrane', ...head },
  stick: { type: 'hammer', on: 'head', position: 0.3, across: 0.4, ...stick },
  microphone: { type: 'pickup', from: 'head' },
});
const strike = (head: object, stick?: object) => play(presetOf(drum(head, stick)), [note(0, 1, 57)], 0.4);
const { structure, modes } = factoryPreset('frame-drum').parts.head as Required<PartOf<'membrane'>>;

test('the L-shaped head has the eigenvalues of Fox, Henrici and Moler (1967)', () => {
  const outline: Point[] = [
    [0, 0],
    [0, 2],
    [1, 2],
    [1, 1],
    [2, 1],
    [2, 0],
  ];
  const { wavenumbers } = laplaceModes(outline, 3);
  for (const [mode, exact] of [9.6397238, 15.197252, 19.739209].entries())
    expect(Math.abs(wavenumbers[mode] ** 2 / exact - 1), `mode ${mode + 1}`).toBeLessThan(2e-4);
});

test.each<[string, Point[]]>([
  [
    'meets itself',
    [
      [0, 0],
      [2, 2],
      [2, 0],
      [0, 1],
    ],
  ],
  [
    'encloses nothing',
    [
      [0, 0],
      [1, 1],
      [2, 2],
    ],
  ],
  [
    'is too narrow',
    [
      [0, 0],
      [100, 0],
      [50, 0.001],
    ],
  ],
])('an outline that %s is refused', (reason, outline) => {
  expect(() => laplaceModes(outline, 3)).toThrow(`its outline ${reason}`);
});

test('a baked disc sounds as the round head does, in pitch and in level', () => {
  const path = join(scratchFolder(), 'disc.json');
  const common = { maxModes: 6, splitCents: 0, airLoading: 0.5, kettleStiffness: 1 };
  const outline = { shape: 'disc', radiusMetres: 0.15 };
  const plan = {
    type: 'membrane',
    outline,
    kilogramsPerSquareMetre: 0.5,
    tensionNewtonsPerMetre: 4000,
    modeCount: 6,
  };
  writeFileSync(path, JSON.stringify({ formatVersion: 1, parts: drum({ ...common, structure: plan }) }));
  expect(() => loadPreset(path)).toThrow('has no computed modes yet');
  bakePreset(path, () => {});
  const baked = strike(loadPreset(path).preset.parts.head);
  const round = strike({
    ...common,
    diameterMetres: 0.3,
    kilogramsPerSquareMetre: 0.5,
    tensionNewtonsPerMetre: 4000,
  });
  const gap = { ...round, samples: round.samples.map((sample, at) => sample - baked.samples[at]) };
  expect(peakOf(gap, 0, 0.1)).toBeLessThan(0.01 * peakOf(round));

  const text = readFileSync(path, 'utf8');
  writeFileSync(path, text.replace('4000', '2000'));
  expect(() => loadPreset(path), 'a new tension needs no bake').not.toThrow();
  writeFileSync(path, text.replace('0.15', '0.16'));
  expect(() => loadPreset(path)).toThrow('has changed since its modes were computed (outline)');
});

test('the egg parts the twins that a round head has at one pitch', () => {
  const levels = (head: object) => {
    const spectrum = spectrumOf(strike({ ...head, maxModes: 3, splitCents: 0 }));
    return [modes.zeros[1] / modes.zeros[0], 1.5933, modes.zeros[2] / modes.zeros[0]].map(
      (ratio) => partialNear(spectrum, ratio * keyHertz(57), 5).decibels,
    );
  };
  const [egg, round] = [levels({ structure, modes }), levels({})];
  expect(centsBetween(modes.zeros[2], modes.zeros[1])).toBeGreaterThan(200);
  expect(Math.min(egg[0], egg[2]) - egg[1]).toBeGreaterThan(20);
  expect(round[1] - Math.max(round[0], round[2])).toBeGreaterThan(20);
});

test('a stroke beside the head is silent', () => {
  expect(peakOf(strike({ structure, modes }, { position: 0.03, across: 0.03 }))).toBe(0);
});

test('a baked head keeps its energy books', () => {
  const head = {
    structure,
    modes,
    maxModes: 64,
    stretchNewtonsPerMetre: 8e5,
    airLoading: 1,
    kettleStiffness: 1,
  };
  expect(energyBalance(presetOf(drum(head)), [note(0, 1, 45, 127)], 0.05).error).toBeLessThan(1e-10);
});

test.each([
  ['is damaged', { modes: { ...modes, cells: [3, 3] } }],
  ['is damaged', { modes: { ...modes, zeros: modes.zeros.toReversed() } }],
  ['cannot stand beside', { diameterMetres: 0.5 }],
])('a head that %s is refused', (reason, change) => {
  expect(() => presetOf(drum({ structure, modes, ...change }))).toThrow(reason);
});
