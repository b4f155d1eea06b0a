import { expect, test } from 'vitest';
import { PortProbe } from '../../analysis/reference/port-probe.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { bandDecibels, keyHertz, levelDecibels, pitchErrorCents, spectrumOf } from '../support/analysis.js';
import { controller, type Event, note, play, presetOf } from '../support/playing.js';

const string = { type: 'string', polarisations: 1, maxPartials: 40, decaySeconds: 1.5 };
const pluck = { type: 'pluck', on: 'it', forceNewtons: 3, hardness: 0.2, angleDegrees: 0 };
const frets = { type: 'barrier', on: 'it', spacing: 'frets', points: 6, gapMetres: 0.001 };
const out = { type: 'pickup', from: 'it' };

/** For how long the string was stepped with its contacts, rather than left to ring. */
function coupledSeconds(barrier: object, events: Event[][], seconds: number, controls = {}) {
  const probe = new PortProbe(typeScriptKernels);
  play(presetOf({ it: string, pluck, barrier, out }, { controls }), events, seconds, { kernels: probe });
  return probe.newtons.length / 48000;
}

test('a barrier sleeps once it is out of reach, and the next stroke wakes it', () => {
  const once = coupledSeconds(frets, [note(0, 1, 45)], 1);
  expect(once).toBeGreaterThan(0.1);
  expect(once).toBeLessThan(0.5);
  const twice = coupledSeconds(frets, [note(0, 0.6, 45), note(0.7, 1, 45)], 1.3);
  expect(twice).toBeGreaterThan(once + 0.1);
});

test('a barrier with no gap sleeps once the note is spent', () => {
  const seconds = coupledSeconds({ ...frets, points: 1, position: 0.01, gapMetres: 0 }, [note(0, 2, 45)], 2);
  expect(seconds).toBeGreaterThan(0.5);
  expect(seconds).toBeLessThan(1.7);
});

test('a barrier that is lowered on to a ringing string wakes and buzzes', () => {
  const controls = { modWheel: { 'frets.gapMetres': { times: [10, 0.1] } } };
  const preset = presetOf({ it: string, pluck, frets, out }, { controls });
  const [free, stopped] = [[], controller(0.3, 1, 127)].map((wheel) =>
    bandDecibels(spectrumOf(play(preset, [note(0, 1, 45), wheel], 0.5), 0.35, 0.5), 2000, 4000),
  );
  expect(stopped - free).toBeGreaterThan(20);
});

test.each([
  ['string', string],
  ['gridString', { type: 'gridString', decaySeconds: 1.5 }],
])('frets buzz on a %s and leave it in tune', (_, it) => {
  const [fretted, free] = [{ frets }, {}].map((extra) =>
    play(presetOf({ it, pluck, out, ...extra }), [note(0, 1, 45)], 0.8),
  );
  const [buzz, plain] = [fretted, free].map((sound) => bandDecibels(spectrumOf(sound, 0, 0.1), 2000, 4000));
  expect(buzz - plain).toBeGreaterThan(15);
  expect(Math.abs(pitchErrorCents(fretted, 0.3, 0.8, keyHertz(45)))).toBeLessThan(1);
});

test('a barrier that is never reached changes nothing', () => {
  const [far, free] = [{ frets: { ...frets, gapMetres: 0.05 } }, {}].map(
    (extra) => play(presetOf({ it: string, pluck, out, ...extra }), [note(0, 1, 45)], 0.2).samples,
  );
  const gap = levelDecibels({ rate: 48000, samples: far.map((sample, at) => sample - free[at]) });
  expect(gap - levelDecibels({ rate: 48000, samples: free })).toBeLessThan(-80);
});

test('a profile of the wrong length is refused', () => {
  expect(() => presetOf({ it: string, pluck, frets: { ...frets, profile: [0, 0] }, out })).toThrow(/as many/);
});
