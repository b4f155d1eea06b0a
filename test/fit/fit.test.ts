import { describe, expect, test } from 'vitest';
import { applyEdits, fitPreset, plainString, type Recording } from '../../analysis/fit/index.js';
import { usualValues } from '../../analysis/fit/usual-note.js';
import { InputError } from '../../engine/input-error.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { responseAt } from '../../engine/resonators/body-radiation.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { centsBetween, keyHertz, peakOf, toDecibels } from '../support/analysis.js';
import { factoryPreset, presetOf } from '../support/playing.js';
import { changed, noise, record, roughened } from './recordings.js';

function fitted(start: Preset, recordings: Recording[]) {
  const untouched = structuredClone(start);
  const shares: number[] = [];
  const result = fitPreset(start, recordings, {
    kernels: loadNativeKernels(),
    onProgress: (share) => shares.push(share),
  });
  expect(start).toEqual(untouched);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
  return { ...result, preset: presetSchema.parse(applyEdits(start, result.edits)) };
}

/** `shares` holds the greatest relative error of each parameter of the string and its exciter. */
function expectRecovered(found: Preset, truth: Preset, key: number, shares: Record<string, number>) {
  const [got, wanted] = [found, truth].map((preset) => ({
    ...usualValues(preset, 'string', key),
    ...usualValues(preset, 'finger', key),
  }));
  expect(Math.abs(got.detuneCents - wanted.detuneCents), `cents at key ${key}`).toBeLessThan(1);
  for (const [name, share] of Object.entries(shares)) {
    expect(Math.abs(got[name] / wanted[name] - 1), `${name} at key ${key}`).toBeLessThan(share);
  }
}

function slopeDecibels(preset: Preset, lowHertz: number, highHertz: number) {
  const { response } = preset.parts.body as { response: [number, number][] };
  return toDecibels(responseAt(response, highHertz) / responseAt(response, lowHertz));
}

const STRING = {
  detuneCents: -32,
  inharmonicity: { byKey: { 45: 1e-4, 69: 4e-4 } },
  decaySeconds: { byKey: { 45: 9, 69: 3 } },
  trebleDecaySeconds: 0.5,
  lossExponent: 1.6,
};
const STRING_SHARES = { inharmonicity: 0.1, decaySeconds: 0.1, trebleDecaySeconds: 0.1 };

describe('recovers the engine’s own', () => {
  test('plucked string and body, from rough recordings, and between their keys too', () => {
    const truth = changed(plainString(), {
      string: STRING,
      finger: { position: 0.27, hardness: 0.7 },
      body: {
        response: [
          [200, 0],
          [570, 7],
          [1600, 0],
        ],
      },
    });
    const recordings = [record(truth, 69, 1, 96000), record(truth, 45, 1.2, 44100)];
    const result = fitted(
      plainString(),
      recordings.map((recording) => roughened(recording, -70)),
    );

    expect(result.warnings).toEqual([]);
    expect(result.notes.map(({ key }) => key)).toEqual([69, 45]);
    for (const { key, pitchHertz, onsetSeconds } of result.notes) {
      expect(Math.abs(centsBetween(pitchHertz, keyHertz(key)) + 32)).toBeLessThan(1);
      expect(onsetSeconds).toBeCloseTo(0.5, 1);
    }
    // So hard a pluck lets go within a few samples, and so sounds a little different at each rate.
    for (const key of [45, 57, 69]) {
      expectRecovered(result.preset, truth, key, { ...STRING_SHARES, position: 0.02, hardness: 0.08 });
    }
    expect(Math.abs(slopeDecibels(result.preset, 200, 570) - 7)).toBeLessThan(1.5);
    expect(Math.abs(slopeDecibels(result.preset, 1600, 570) - 7)).toBeLessThan(1.5);
    expect(result.distanceAfterDecibels).toBeLessThan(result.distanceBeforeDecibels / 5);
    const [before, after] = [plainString(), result.preset].map((preset) =>
      toDecibels(peakOf({ rate: 48000, samples: record(preset, 69, 0.2).samples })),
    );
    expect(Math.abs(after - before), 'change of level in dB').toBeLessThan(1.5);
  });

  test('hammered string, from one note outside the range and with no body', () => {
    const start = presetOf(
      {
        string: { type: 'string', kilogramsPerMetre: 0.008 },
        finger: { type: 'hammer', on: 'string', kilograms: 0.003, feltNewtons: 300 },
        output: { type: 'pickup', from: 'string', gainDecibels: -12 },
      },
      { range: [36, 55] },
    );
    const string = { ...STRING, inharmonicity: 2e-4, decaySeconds: 5 };
    const truth = changed(start, { string, finger: { position: 0.15, feltNewtons: 1500 } });
    const { preset, warnings } = fitted(start, [record(truth, 57, 1)]);
    expect(preset.range).toEqual([36, 57]);
    expectRecovered(preset, truth, 57, {
      ...STRING_SHARES,
      position: 0.02,
      feltNewtons: 0.15,
    });
    expect(warnings).toEqual([expect.stringContaining('no body')]);
  });

  test('bowed pitch and body colour, and leaves the rest alone', () => {
    const start = changed(factoryPreset('cello'), { body: { response: [[1000, 0]] } });
    const truth = changed(start, {
      string: { detuneCents: 21 },
      body: {
        response: [
          [400, 0],
          [3200, -12],
        ],
      },
    });
    const result = fitted(start, [record(truth, 45, 0.8), record(truth, 52, 0.8)]);
    expect(Math.abs(usualValues(result.preset, 'string', 48).detuneCents - 21)).toBeLessThan(1);
    expect(Math.abs(slopeDecibels(result.preset, 400, 3200) + 12)).toBeLessThan(2);
    expect(result.edits.map(({ path }) => path.at(-1)).sort()).toEqual([
      'detuneCents',
      'gainDecibels',
      'response',
    ]);
    expect(result.warnings).toEqual([expect.stringContaining('only pitch and body colour')]);
  });
});

describe('refuses', () => {
  const good = record(plainString(), 57, 0.5);
  const of = (samples: Float32Array) => ({ name: 'take.wav', samples, sampleRateHertz: 48000 });
  const fixed = changed(plainString(), { string: { pitchHertz: 100 } });
  const mute = changed(plainString(), { finger: { forceNewtons: 0 } });
  test.each([
    ['no recording', plainString(), [], /at least one/],
    ['silence', plainString(), [of(new Float32Array(48000).fill(0.2))], /take.wav is silent/],
    ['noise', plainString(), [good, of(noise(48000, 0.3))], /take.wav has no clear pitch/],
    ['a short clip', plainString(), [of(good.samples.slice(0, 9600))], /too short.*0\.20 s/],
    ['an empty clip', plainString(), [of(new Float32Array(0))], /too short/],
    ['broken samples', plainString(), [of(good.samples.with(9, Number.NaN))], /not finite/],
    ['a wrong key', plainString(), [{ ...good, key: 61 }], /within a tone of key 61/],
    ['no sample rate', plainString(), [{ ...good, sampleRateHertz: 0 }], /sample rate/],
    ['a bar', factoryPreset('marimba'), [good], /plays a "bar"/],
    ['an effect', factoryPreset('plate-reverb'), [good], /is an effect/],
    ['a fixed pitch', fixed, [good], /fixed pitch/],
    ['a silent preset', mute, [good], /no sound on key 57/],
  ])('%s', (_, preset, recordings, message) => {
    expect(() => fitPreset(preset, recordings)).toThrow(InputError);
    expect(() => fitPreset(preset, recordings)).toThrow(message);
  });
});
