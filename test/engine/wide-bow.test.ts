import { expect, test } from 'vitest';
import {
  bowStringConverged,
  bowStringLive,
  POINT_BOW,
  STROKE,
  WIDE_BOW,
} from '../../analysis/reference/bowed-string.js';
import { PortProbe } from '../../analysis/reference/port-probe.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { keyHertz, partialNear, pitchErrorCents, spectrumOf } from '../support/analysis.js';
import { controller, energyBalance, factoryPreset, note, play, presetOf, wheel } from '../support/playing.js';

const stringWith = (string: object, exciter: object, rest: object = {}) =>
  presetOf(
    {
      string: { type: 'string', polarisations: 1, maxPartials: 40, trebleDecaySeconds: 0.1, ...string },
      exciter: { type: 'bow', on: 'string', ...exciter },
      pickup: { type: 'pickup', from: 'string' },
    },
    { voices: { count: 1 }, ...rest },
  );

function relativeGap(signal: ArrayLike<number>, reference: ArrayLike<number>) {
  const gaps = Array.from(reference, (value, frame) => signal[frame] - value);
  return Math.hypot(...gaps) / Math.hypot(...Array.from(reference));
}

test.each([
  ['a point bow', POINT_BOW, 0.002],
  ['a point bow with torsion', { ...WIDE_BOW, points: 1, torsionCoupling: 1 }, 0.02],
  ['a wide bow with torsion', WIDE_BOW, 0.02],
])('%s follows the converged one through its first slips', (_, bowing, limit) => {
  const stroke = { ...STROKE, seconds: 0.1 };
  const converged = bowStringConverged(bowing, stroke).output;
  for (const kernels of [typeScriptKernels, loadNativeKernels()]) {
    expect(relativeGap(bowStringLive(bowing, stroke, kernels).output, converged)).toBeLessThan(limit);
  }
});

test('several points with no width are a point bow, and a width tells', () => {
  const [point, narrow, wide] = [{}, { points: 4, widthMetres: 0 }, { points: 4, widthMetres: 0.02 }].map(
    (bow) => play(stringWith({}, bow), [note(0, 1, 48)], 0.15).samples,
  );
  expect(relativeGap(narrow, point)).toBeLessThan(0.03);
  expect(relativeGap(wide, point)).toBeGreaterThan(0.1);
});

test('a bow makes the string twist at the stated speed, and a pluck does not', () => {
  const torsion = { torsionPartials: 8, torsionSpeedRatio: 4.5, torsionDampingRatio: 0.001 };
  const [twisting, plain] = [torsion, {}].map((string) => {
    // So light a bow slides, and its roughness rings every mode.
    const probe = new PortProbe(typeScriptKernels);
    play(stringWith(string, { pressure: 0.01, attackPressure: 0 }), [note(0, 1, 48)], 0.3, {
      kernels: probe,
    });
    const spectrum = spectrumOf({ rate: 48000, samples: probe.velocity(48000) });
    return partialNear(spectrum, 4.5 * keyHertz(48), 10).decibels;
  });
  expect(twisting).toBeGreaterThan(plain + 20);

  const [first, second] = [torsion, {}].map(
    (string) =>
      play(stringWith({ ...string, polarisations: 2 }, { type: 'pluck' }), [note(0, 1, 48)], 0.05, {
        kernels: typeScriptKernels,
      }).samples,
  );
  expect(first).toEqual(second);
});

test.each([
  [22050, 100, { points: 8, widthMetres: 0.05, position: 0.02, bristleStiffness: 1e7, pressure: 3 }],
  [48000, 45, { points: 3 }],
  [96000, 10, { points: 2, bristleDamping: 100, bristleStiffness: 100, hairKilograms: 1e-6 }],
])('the energy books of a wide bow balance at %i Hz on key %i', (sampleRateHertz, key, bow) => {
  const string = { torsionPartials: 12, polarisations: 2, maxPartials: 16, stretchNewtons: 5000 };
  const controls = { timbre: { 'exciter.position': { times: [2, 0.5] } } };
  const events = [note(0, 0.03, key), note(0.04, 0.03, key), wheel(0.02, 1), controller(0.05, 74, 0)];
  const { rows, error, faults } = energyBalance(stringWith(string, bow, { controls }), events, 0.12, {
    sampleRateHertz,
  });
  expect(faults).toBe(0);
  expect(error).toBeLessThan(1e-10);
  expect(rows.find(({ part }) => part === 'exciter')?.lostJoules).toBeGreaterThan(0);
});

test('a wide bow plays the cello in tune, whatever the block size and whatever came before', () => {
  const { parts, ...cello } = factoryPreset('cello');
  const wide = {
    ...parts,
    string: { ...parts.string, torsionPartials: 16 },
    bow: { ...parts.bow, points: 3 },
  };
  const preset = presetSchema.parse({ ...cello, parts: wide });
  // Twisting gives way under the bow, which flattens the lowest notes by a few cents.
  for (const key of [36, 57, 76]) {
    const sound = play(preset, [note(0, 1, key)], 0.5);
    expect(Math.abs(pitchErrorCents(sound, 0.2, 0.5, keyHertz(key))), `cents on key ${key}`).toBeLessThan(10);
  }
  const { samples, engine } = play(preset, [note(0, 1, 76)], 0.1);
  engine.reset();
  expect(play(engine, [note(0, 1, 76)], 0.1, { block: 37 }).samples).toEqual(samples);
});
