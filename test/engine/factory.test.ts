// What a player would notice, for every factory instrument.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describePreset } from '../../engine/instrument/describe.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { Random } from '../../engine/random.js';
import { FACTORY_EFFECTS, FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';
import {
  centroidHertz,
  keyHertz,
  levelDecibels,
  onsetSeconds,
  peakOf,
  pitchErrorCents,
  toDecibels,
} from '../support/analysis.js';
import { controller, type Event, engineFor, factoryPreset, note, play, wheel } from '../support/playing.js';

test('every factory preset has a permanent number', () => {
  const names = readdirSync('presets').flatMap((file) => /^([^.]+)\.json$/.exec(file)?.[1] ?? []);
  expect([...FACTORY_PROGRAMS, ...FACTORY_EFFECTS].sort()).toEqual(names.sort());
});

/** Bolts and rubber put these keys out of tune on purpose, as docs/piano.md says. */
const DETUNED_KEYS: Record<string, number[]> = {
  'prepared-piano': [50, 51, 52, 58, 59, 60, 62, 63, 64, 70, 71, 72],
};

describe.each(FACTORY_PROGRAMS)('%s', (name) => {
  const preset = factoryPreset(name);
  const { range, pitched, damped, exciter } = describePreset(preset);
  const [low, high] = range;
  const middle = Math.round((low + high) / 2);
  const bowed = exciter === 'bow';
  const engine = engineFor(preset);
  const fresh = (events: Event[][], seconds: number, block?: number) => {
    engine.reset();
    return play(engine, events, seconds, { block });
  };

  test('is in tune and even over its range', () => {
    let previous: number | undefined;
    for (let key = low; key <= high; key += 4) {
      const [from, to] = bowed ? [0.4, 1.2] : [0.1, Math.min(1.2, 0.3 + 200 / keyHertz(key))];
      const sound = fresh([note(0, 2, key, 64)], Math.max(to, 0.5));
      // Pianos stretch their octaves.
      const stretch = name.includes('piano') ? ((key - 64) / 7) ** 2 : 0;
      if (pitched && !DETUNED_KEYS[name]?.includes(key))
        expect(Math.abs(pitchErrorCents(sound, from, to, keyHertz(key))), `cents, key ${key}`).toBeLessThan(
          (bowed ? 6 : 4) + stretch,
        );
      const level = levelDecibels(sound, 0, 0.5);
      expect(level, `dB, key ${key}`).toBeGreaterThan(-60);
      expect(Math.abs(level - (previous ?? level)), `dB step to key ${key}`).toBeLessThan(9);
      previous = level;
    }
  });

  test('grows louder and brighter with velocity, and speaks at once', () => {
    const sounds = [20, 70, 127].map((velocity) => fresh([note(0, 1, middle, velocity)], 0.5));
    const [soft, medium, hard] = sounds.map((sound) => levelDecibels(sound));
    expect(medium - soft, 'dB').toBeGreaterThan(4);
    expect(hard - medium, 'dB').toBeGreaterThan(3);
    expect(hard - soft, 'dB').toBeGreaterThan(15);
    expect(centroidHertz(sounds[2]) / centroidHertz(sounds[0])).toBeGreaterThan(1.1);
    expect(toDecibels(peakOf(sounds[2])), 'peak dB').toBeGreaterThan(-24);
    expect(toDecibels(peakOf(sounds[2])), 'peak dB').toBeLessThan(-3);
    expect(onsetSeconds(sounds[2])).toBeLessThan(bowed ? 0.06 : 0.012);
  });

  test(damped ? 'stops at note-off, unless the pedal is down' : 'rings on after note-off', () => {
    const late = (...events: Event[][]) => levelDecibels(fresh(events, 1.6), 1.4);
    const held = late(note(0, 2, middle));
    if (damped) expect(held - late(note(0, 0.2, middle)), 'dB').toBeGreaterThan(20);
    if (damped || !bowed)
      expect(late(controller(0, 64, damped ? 127 : 0), note(0, 0.2, middle)) - held, 'dB').toBeGreaterThan(
        -6,
      );
  });

  test('sounds the same at any block size, and alike at any rate and on either kernels', () => {
    const phrase = [note(0.0103, 0.1, middle), note(0.05, 0.1, high, 120), wheel(0.1, 0.3)];
    const [whole, pieces] = [4096, 7].map((block) => fresh(phrase, 0.25, block).samples);
    const gap = peakOf({ rate: 1, samples: whole.map((sample, at) => sample - pieces[at]) });
    expect(toDecibels(gap / peakOf({ rate: 1, samples: whole }))).toBeLessThan(-80);

    const level = (seconds: number, options: object) =>
      levelDecibels(play(preset, [note(0, 1, middle)], seconds, options));
    for (const sampleRateHertz of [44100, 96000]) {
      expect(
        Math.abs(level(0.5, { sampleRateHertz }) - level(0.5, {})),
        `dB at ${sampleRateHertz} Hz`,
      ).toBeLessThan(1.5);
    }
    expect(Math.abs(level(0.15, { kernels: typeScriptKernels }) - level(0.15, {})), 'dB').toBeLessThan(0.5);
  });

  test('weathers a storm of keys and controllers without tripping a guard', () => {
    const random = new Random(5);
    const below = (count: number) => {
      random.draw();
      return Math.floor(((random.value + 1) / 2) * count);
    };
    const numbers = [1, 2, 11, 64, 66, 67, 68, 71, 74, 102, 103, 104, 105, 106, 107, 108, 109];
    const storm = Array.from({ length: 160 }, (_, step) => [
      ...note(step / 200, (1 + below(300)) / 1000, below(128), step % 2 ? 127 : 1 + below(127)),
      ...controller(step / 200, numbers[below(numbers.length)], [0, 127, below(128)][below(3)]),
      ...wheel(step / 200, below(200) / 100 - 1),
    ]);
    const sound = fresh([...storm, controller(1.15, 120, 0)], 1.6);
    expect(engine.faults).toBe(0);
    expect(peakOf(sound)).toBeGreaterThan(0.01);
    expect(peakOf(sound)).toBeLessThanOrEqual(1);
    expect(levelDecibels(sound, 1.5)).toBeLessThan(-90);
  });
});
