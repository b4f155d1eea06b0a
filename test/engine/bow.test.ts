import { describe, expect, test } from 'vitest';
import { PortProbe } from '../../analysis/reference/port-probe.js';
import { findSlips, helmholtzSince } from '../../analysis/reference/slips.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { centroidHertz, keyHertz, levelDecibels } from '../support/analysis.js';
import { controller, type Event, factoryPreset, note, play } from '../support/playing.js';

const RATE = 48000;
const hold = (key: number, velocity = 80) => note(0, 100, key, velocity);
const aftertouch = (at: number, value: number): Event[] => [[at, 0xd0, value, 0]];
/** Long enough for the attack to be over. */
const settleSeconds = (key: number) => Math.max(0.15, 26 / keyHertz(key));

/** Plays one string, which the bow must touch throughout. Its sound is the force on the bridge. */
function bow(name: string, events: Event[][], seconds: number, voiceMode: 'poly' | 'legato' = 'poly') {
  const preset = factoryPreset(name);
  preset.voices.count = 1;
  const probe = new PortProbe(loadNativeKernels() ?? typeScriptKernels);
  play(preset, events, seconds, { kernels: probe, voiceMode });
  const velocity = probe.velocity(RATE);
  expect(velocity).toHaveLength(Math.round(seconds * RATE));

  /** When one slip a period set in for good. */
  function cleanSince(key: number) {
    // The string moves with the bow for most of each period, which gives the bow's speed away.
    const frames = Math.round((3 * RATE) / keyHertz(key));
    const speeds = Array.from({ length: Math.ceil(velocity.length / frames) }, (_, index) => {
      const part = velocity.slice(index * frames, (index + 1) * frames).sort();
      return Math.abs(part[Math.floor(0.6 * part.length)]);
    });
    const slips = findSlips(velocity, RATE, (at) => speeds[Math.floor((at * RATE) / frames)]);
    return helmholtzSince(slips, keyHertz(key), seconds - 0.002);
  }
  /** Without the steady pull of the bow, over about `width` seconds before `end`. */
  function soundBefore(end: number, width: number) {
    const part = probe.output.slice(Math.round((end - width) * RATE), Math.round(end * RATE));
    const mean = part.reduce((a, b) => a + b) / part.length;
    return { rate: RATE, samples: part.map((sample) => sample - mean) };
  }
  const levelAt = (end: number, width = 0.05) => levelDecibels(soundBefore(end, width));
  return { cleanSince, levelAt, brightness: () => centroidHertz(soundBefore(seconds, 0.1)) };
}

describe.each([
  { name: 'cello', keys: [36, 47, 58, 69, 81] },
  { name: 'violin', keys: [55, 66, 77, 88, 100] },
])('$name', ({ name, keys }) => {
  const [low, , middle, , high] = keys;

  test.each(keys)('key %i speaks within a few periods at any velocity', (key) => {
    for (const velocity of [1, 40, 80, 127]) {
      const since = bow(name, [hold(key, velocity)], settleSeconds(key)).cleanSince(key);
      // Six periods, or in the treble 25 ms.
      expect(since, `seconds at velocity ${velocity}`).toBeLessThan(Math.max(6 / keyHertz(key), 0.025));
    }
  });

  test.each([
    [low, 2],
    [low, 12],
    [low + 12, -12],
    [middle, -1],
    [middle, 7],
    [high - 12, 12],
    [high, -12],
  ])('legato from key %i by %i semitones is clean and has no gap', (key, step) => {
    const at = settleSeconds(key);
    const events = [note(0, at + 0.01, key), note(at, 100, key + step)];
    const { cleanSince, levelAt } = bow(name, events, at + 0.25, 'legato');
    expect(cleanSince(key + step) - at).toBeLessThan(factoryPreset(name).voices.glideSeconds + 0.02);
    const levels = Array.from({ length: 13 }, (_, index) => levelAt(at + 0.02 * index, 0.02));
    expect(Math.min(...levels)).toBeGreaterThan(Math.min(levels[0], levels[12]) - 3);
  });

  /** Moves a control while the note sounds, and requires that the note stays clean. */
  function moving(key: number, move: (at: number) => Event[]) {
    const at = settleSeconds(key);
    const played = bow(name, [hold(key), move(at)], 2.2 * at);
    expect(played.cleanSince(key)).toBeLessThan(at + 3 / keyHertz(key));
    return { level: played.levelAt(2.2 * at), brightness: played.brightness() };
  }

  test.each([low, middle])('on key %i a faster bow is louder', (key) => {
    const usual = moving(key, () => []).level;
    for (const number of [11, 2]) {
      const [slow, half] = [32, 80].map((value) => moving(key, (at) => controller(at, number, value)).level);
      expect(half, `controller ${number}`).toBeLessThan(usual - 4);
      expect(slow, `controller ${number}`).toBeLessThan(half - 6);
    }
    expect(moving(key, (at) => aftertouch(at, 127)).level).toBeGreaterThan(usual + 3);
  });

  test.each([low, middle])('on key %i more pressure is brighter and no louder', (key) => {
    const [light, heavy] = [32, 96].map((value) => moving(key, (at) => controller(at, 71, value)));
    expect(heavy.brightness).toBeGreaterThan(1.05 * light.brightness);
    expect(Math.abs(heavy.level - light.level)).toBeLessThan(1.5);
  });

  test.each([low, middle])('on key %i nearer the bridge is louder and brighter', (key) => {
    const [far, near] = [32, 96].map((value) => moving(key, (at) => controller(at, 74, value)));
    expect(near.brightness).toBeGreaterThan(1.05 * far.brightness);
    expect(near.level).toBeGreaterThan(far.level + 2);
  });

  test.each([low, middle, high])('key %i, repeated under the pedal, speaks again cleanly', (key) => {
    const at = Math.max(settleSeconds(key), 0.5);
    for (const velocity of [30, 80, 127]) {
      const events = [controller(0, 64, 127), note(0, 0.1, key), note(at, 0.1, key, velocity)];
      const { cleanSince, levelAt } = bow(name, events, at + settleSeconds(key));
      expect((cleanSince(key) - at) * keyHertz(key), `periods at velocity ${velocity}`).toBeLessThan(6);
      if (velocity !== 80) continue;
      const levels = Array.from({ length: 9 }, (_, index) => levelAt(at + 0.016 * (index + 1), 0.016));
      expect(Math.min(...levels), 'the dip that marks the new note').toBeLessThan(levelAt(at) - 2);
    }
  });

  test.each([low, middle, high])('key %i recovers after expression has gone to 0', (key) => {
    const at = settleSeconds(key);
    for (const rest of [0.05, 3 * at]) {
      const events = [hold(key), controller(at, 11, 0), controller(at + rest, 11, 127)];
      const { cleanSince, levelAt } = bow(name, events, 2 * at + rest);
      expect(cleanSince(key) - at - rest).toBeLessThan(0.1);
      expect(levelAt(2 * at + rest)).toBeGreaterThan(levelAt(at) - 2);
      if (rest > at) expect(levelAt(at + rest)).toBeLessThan(levelAt(at) - 30);
    }
  });
});
