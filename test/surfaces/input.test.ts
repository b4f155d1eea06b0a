import { expect, test } from 'vitest';
import { describePreset } from '../../engine/instrument/describe.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { levelDecibels, peakOf } from '../support/analysis.js';
import { controller, engineFor, note, play, presetOf } from '../support/playing.js';
import { noise, RATE, through } from './rig.js';

const SHORT = { decaySeconds: 0.08, trebleDecaySeconds: 0.08 };
const effect = presetOf({
  toPlate: { type: 'input', to: 'plate', stereoWidth: 0.5, yieldSeconds: 0.05 },
  plate: { type: 'plate', shared: true, pitchHertz: 90, maxModes: 40, ...SHORT },
  fromPlate: { type: 'pickup', from: 'plate', gainDecibels: -20 },
  toHeld: { type: 'input', to: 'string' },
  string: { type: 'string', maxPartials: 12, ...SHORT },
  fromString: { type: 'pickup', from: 'string' },
});

/** Two bursts, with time between them for the engine to fall quiet. */
function bursts() {
  const input = new Float32Array(RATE);
  input.set(noise(0.05), 1001);
  input.set(noise(0.05), 36_007);
  return input;
}

test('a preset with an input is an effect', () => {
  expect(describePreset(effect)).toMatchObject({ kind: 'effect', exciter: 'input' });
  expect(() => presetOf({ in: { type: 'input', to: 'nothing' } })).toThrow('must name a resonator');
  expect(() => presetOf({ in: { type: 'input', to: 'bar' }, bar: { type: 'bar' } })).toThrow('no sound');
});

test('the output does not depend on the block size, across falling quiet and waking', () => {
  const events = [note(0.04, 0.02, 60), note(0.77, 0.1, 67)];
  const engine = engineFor(effect);
  through(engine, bursts().subarray(0, 36_000), events);
  expect(engine.quiet).toBe(true);
  const [first, ...others] = [RATE, 1, 37].map((block) => through(effect, bursts(), events, { block }));
  expect(peakOf(first, 0, 1001 / RATE)).toBe(0);
  expect(first.samples[1001]).not.toBe(0);
  expect(peakOf(first, 0.75)).toBeGreaterThan(0.01);
  for (const other of others)
    expect(Buffer.from(other.samples.buffer).equals(Buffer.from(first.samples.buffer))).toBe(true);
});

test('separate buffers give the same sound as shared ones, and stay as they were', () => {
  const input = noise(0.05);
  const [left, right] = [new Float32Array(input.length), new Float32Array(input.length)];
  engineFor(effect).process(input, input, left, right, 0, input.length);
  expect(left).toEqual(through(effect, input).samples);
  expect(input).toEqual(noise(0.05));
});

test('samples that are not finite count as silence, and huge ones do no lasting harm', () => {
  const [clean, dirty] = [noise(0.05), noise(0.05)];
  clean.fill(0, 0, 3).fill(0, 900, 903);
  for (const at of [0, 900]) dirty.set([Number.NaN, Infinity, -Infinity], at);
  expect(through(effect, dirty).samples).toEqual(through(effect, clean).samples);
  const huge = through(effect, new Float32Array(RATE).fill(3e38, 0, 100), [note(0, 0.1, 60)]);
  expect(peakOf(huge)).toBeLessThanOrEqual(1);
  expect(huge.engine).toMatchObject({ faults: 0, quiet: true });
});

test('an instrument ignores audio', () => {
  const guitar = presetOf({
    string: { type: 'string', maxPartials: 12 },
    finger: { type: 'pluck', on: 'string' },
    out: { type: 'pickup', from: 'string' },
  });
  const events = [note(0.01, 1, 60)];
  expect(through(guitar, noise(0.05), events).samples).toEqual(play(guitar, events, 0.05).samples);
});

test('All Sound Off cuts an effect’s tail, and the effect goes on with no note to wake it', () => {
  const ringing = structuredClone(effect);
  Object.assign(ringing.parts.plate, { decaySeconds: 10, trebleDecaySeconds: 10 });
  const input = new Float32Array(0.4 * RATE);
  input.set(noise(0.05));
  input.set(noise(0.05), 0.2 * RATE);
  const sound = through(ringing, input, [controller(0.1, 120, 0)]);
  const before = levelDecibels(sound, 0.05, 0.1);
  expect(before - levelDecibels(sound, 0.17, 0.2)).toBeGreaterThan(60);
  expect(levelDecibels(sound, 0.3, 0.35)).toBeCloseTo(before, 0);
});

test('the work of the input is in the energy books', () => {
  const engine = engineFor(effect, { kernels: typeScriptKernels, audited: true });
  through(engine, noise(0.06), [note(0.01, 0.02, 60)]);
  const rows = engine.energy();
  const supplied = (part: string) => rows.find((row) => row.part === part)?.suppliedJoules ?? 0;
  const error = rows.reduce((sum, row) => sum + row.storedJoules + row.lostJoules - row.suppliedJoules, 0);
  expect(Math.abs(error) / Math.min(supplied('toHeld'), supplied('plate'))).toBeLessThan(1e-10);
  expect(Math.min(supplied('toHeld'), supplied('plate'))).toBeGreaterThan(0);
});
