// The modal string against theory, heard straight from its bridge.
import { describe, expect, test } from 'vitest';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import {
  centroidHertz,
  centsBetween,
  keyHertz,
  levelDecibels,
  partialNear,
  peakOf,
  type Sound,
  spectrumOf,
} from '../support/analysis.js';
import { controller, note, play, presetOf, wheel } from '../support/playing.js';

const PLAIN = {
  type: 'string',
  polarisations: 1,
  inharmonicity: 0,
  decaySeconds: 20,
  trebleDecaySeconds: 120,
};
const stringWith = (string: object, exciter: object = {}, others: object = {}, rest: object = {}) =>
  presetOf(
    {
      string: { ...PLAIN, ...string },
      exciter: { type: 'pluck', on: 'string', position: 0.137, ...exciter },
      out: { type: 'pickup', from: 'string' },
      ...others,
    },
    rest,
  );
const partialOf = (sound: Sound, hertz: number, from: number, to: number) =>
  partialNear(spectrumOf(sound, from, to), hertz);
const decaySeconds = (sound: Sound, hertz: number, from: number, to: number) =>
  (60 * (to - from)) /
  (partialOf(sound, hertz, from, from + 0.1).decibels - partialOf(sound, hertz, to, to + 0.1).decibels);

describe('tuning and loss', () => {
  test.each([
    [21, 192000],
    [21, 44100],
    [60, 48000],
    [108, 22050],
  ])('key %i at %i Hz is within a tenth of a cent, stiffness included', (key, sampleRateHertz) => {
    const sound = play(stringWith({ inharmonicity: 0.002 }), [note(0, 2, key)], 2, { sampleRateHertz });
    expect(Math.abs(centsBetween(partialOf(sound, keyHertz(key), 0.1, 2).hertz, keyHertz(key)))).toBeLessThan(
      0.1,
    );
  });

  test.each([{}, { kernels: typeScriptKernels }])(
    'partials follow the stiff string’s law up to 12 kHz',
    (options) => {
      const sound = play(stringWith({ inharmonicity: 4e-4 }, { hardness: 1 }), [note(0, 1, 57)], 1, options);
      for (const number of [2, 5, 12, 25, 40]) {
        const hertz = 220 * number * Math.sqrt((1 + 4e-4 * number ** 2) / (1 + 4e-4));
        const found = partialNear(spectrumOf(sound, 0.1, 1), hertz, 15);
        expect(Math.abs(centsBetween(found.hertz, hertz)), `cents, partial ${number}`).toBeLessThan(0.1);
      }
    },
  );

  test('a given tension sets the pitch', () => {
    const preset = stringWith({ tensionNewtons: 73.9, lengthMetres: 0.65, kilogramsPerMetre: 0.00361 });
    const hertz = Math.sqrt(73.9 / 0.00361) / 1.3;
    expect(partialOf(play(preset, [note(0, 1, 80)], 1), hertz, 0.1, 1).hertz).toBeCloseTo(hertz, 1);
  });

  test('decay times are the stated ones', () => {
    const sound = play(
      stringWith({ decaySeconds: 4, trebleDecaySeconds: 1.5, pitchHertz: 300 }),
      [note(0, 1, 60)],
      1,
    );
    for (const hertz of [300, 1500, 3000]) {
      const wanted = 1 / (1 / 4 + (hertz / 3000) ** 2 / 1.5);
      expect(decaySeconds(sound, hertz, 0.1, 0.6) / wanted, `at ${hertz} Hz`).toBeCloseTo(1, 2);
    }
  });

  test('the two planes beat at their distance', () => {
    const preset = stringWith({ polarisations: 2, polarisationCents: 20, sidewaysCoupling: 1 });
    const spectrum = spectrumOf(play(preset, [note(0, 2, 69)], 2), 0.1, 2);
    const [low, high] = [-10, 10].map((cents) => partialNear(spectrum, 440 * 2 ** (cents / 1200), 6));
    expect(centsBetween(high.hertz, low.hertz)).toBeCloseTo(20, 0);
    expect(Math.abs(high.decibels - low.decibels)).toBeLessThan(1);
  });

  test('a resonance of the body drains the partial that lies on it', () => {
    const body = {
      type: 'body',
      modes: [{ hertz: 440, kilograms: 1, dampingRatio: 0.03 }],
      denseModes: { count: 0 },
    };
    const sound = play(stringWith({ bridge: 'body', decaySeconds: 120 }, {}, { body }), [note(0, 1, 57)], 1);
    const tensionPerLength = 4 * 0.65 * 0.002 * 220 ** 2;
    const nepersPerSecond = tensionPerLength / (2 * 0.03 * 2 * Math.PI * 440) + Math.log(1000) / 120;
    expect((decaySeconds(sound, 440, 0.1, 0.8) * nepersPerSecond) / Math.log(1000)).toBeCloseTo(1, 1);
    expect(decaySeconds(sound, 220, 0.1, 0.8)).toBeGreaterThan(50);
  });
});

test('a hard pluck starts sharp and comes back to pitch, unless the string cannot stretch', () => {
  const cents = (stretchNewtons: number, from: number) => {
    const sound = play(
      stringWith({ stretchNewtons, decaySeconds: 2 }, { forceNewtons: 6 }),
      [note(0, 3, 52)],
      2.2,
    );
    return centsBetween(partialOf(sound, keyHertz(52), from, from + 0.2).hertz, keyHertz(52));
  };
  expect(cents(60000, 0.02)).toBeGreaterThan(10);
  expect(Math.abs(cents(60000, 2))).toBeLessThan(0.2);
  expect(Math.abs(cents(0, 0.02))).toBeLessThan(0.5);
});

test('a bend carries high partials into silence, never past Nyquist', () => {
  const preset = stringWith(
    { maxHertz: 22000 },
    { hardness: 1 },
    {},
    { voices: { count: 1, bendRangeSemitones: 24 } },
  );
  const sound = play(preset, [note(0, 1, 96), wheel(0.1, 1)], 1);
  const { amplitudes, binHertz } = spectrumOf(sound, 0.5, 1);
  const offPartials = amplitudes.filter(
    (_, bin) =>
      Math.abs((bin * binHertz) / keyHertz(120) - Math.round((bin * binHertz) / keyHertz(120))) > 0.03,
  );
  expect(
    offPartials.reduce((a, b) => Math.max(a, b)) / amplitudes.reduce((a, b) => Math.max(a, b)),
  ).toBeLessThan(1e-4);
});

describe('exciters', () => {
  const centroid = (exciter: object) =>
    centroidHertz(play(stringWith({}, exciter), [note(0, 1, 45)], 0.3), 0.03, 0.3);

  test('a pluck leaves out the partials with a node under it', () => {
    const sound = play(stringWith({}, { position: 0.25 }), [note(0, 1, 57)], 0.5);
    const [third, fourth] = [660, 880].map((hertz) => partialOf(sound, hertz, 0.05, 0.5).decibels);
    expect(third - fourth).toBeGreaterThan(60);
  });

  test('harder, narrower, nearer the bridge and a plectrum are each brighter', () => {
    const plain = centroid({});
    for (const change of [{ hardness: 0.8 }, { position: 0.04 }, { tool: 'plectrum' }]) {
      expect(centroid(change) / plain, JSON.stringify(change)).toBeGreaterThan(1.1);
    }
    expect(plain / centroid({ widthMetres: 0.08 })).toBeGreaterThan(1.1);
  });

  test('felt hardens as it is struck harder, unless its law is linear', () => {
    const brightening = (feltExponent: number) => {
      const hammer = { type: 'hammer', feltExponent, kilograms: 0.002, feltNewtons: 60 };
      return centroid({ ...hammer, metresPerSecond: 5 }) / centroid({ ...hammer, metresPerSecond: 0.3 });
    };
    expect(brightening(2.5)).toBeGreaterThan(1.3);
    expect(brightening(1)).toBeCloseTo(1, 1);
  });

  test('a damper takes the stated time, and less of it at half pedal', () => {
    const preset = stringWith(
      { decaySeconds: 120 },
      {},
      { damper: { type: 'damper', on: 'string', decaySeconds: 0.6, coverage: 1 } },
    );
    const decay = (pedal: number) =>
      decaySeconds(play(preset, [controller(0, 64, pedal), note(0, 0.05, 69)], 0.6), 440, 0.1, 0.4);
    expect(decay(0)).toBeCloseTo(0.6, 1);
    expect(decay(10)).toBeCloseTo(0.6, 1);
    expect(decay(56)).toBeGreaterThan(1.5);
    expect(decay(56)).toBeLessThan(6);
    expect(decay(127)).toBeGreaterThan(50);
  });

  test('a body can be played like a string', () => {
    const body = {
      type: 'body',
      shared: false,
      modes: [{ hertz: 700, dampingRatio: 0.001 }],
      denseModes: { count: 0 },
    };
    const preset = presetOf({
      body,
      hammer: { type: 'hammer', on: 'body' },
      out: { type: 'pickup', from: 'body' },
    });
    const sound = play(preset, [note(0, 1, 60)], 0.5);
    expect(levelDecibels(sound)).toBeGreaterThan(-60);
    expect(partialOf(sound, 700, 0.05, 0.5).hertz).toBeCloseTo(700, 0);
  });
});

test('a shared string answers a note at its own pitch, and hardly another', () => {
  const others = {
    drone: { ...PLAIN, shared: true, pitchHertz: 220 },
    out: { type: 'pickup', from: 'string', to: 'drone' },
    microphone: { type: 'pickup', from: 'drone' },
    damper: { type: 'damper', on: 'string', decaySeconds: 0.05 },
  };
  const after = (key: number) => peakOf(play(stringWith({}, {}, others), [note(0, 0.5, key)], 1.2), 1, 1.2);
  expect(after(57) / after(58)).toBeGreaterThan(5);
});
