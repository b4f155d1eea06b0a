import { describe, expect, test } from 'vitest';
import { presetSchema } from '../../engine/instrument/schema.js';
import {
  bandDecibels,
  centroidHertz,
  keyHertz,
  levelDecibels,
  peakOf,
  pitchErrorCents,
  spectrumOf,
} from '../support/analysis.js';
import { controller, type Event, engineFor, note, play } from '../support/playing.js';
import { partialLevel, pianoWith, playerOf } from './rig.js';

const SUSTAIN = 64;
const SOSTENUTO = 66;
const SOFT = 67;
const grand = playerOf(pianoWith());

describe('sympathy', () => {
  // The 4th, 5th and 6th partials of the bass note.
  const chord = [60, 64, 67];
  const silently = (seconds: number) => chord.map((key) => note(0, seconds, key, 1));
  const bass = note(0.3, 0.3, 36, 110);
  const answer = (player: typeof grand, ...events: Event[][]) =>
    partialLevel(player([...events, bass], 2), keyHertz(67), 1.5, 2);

  test('a key pressed at velocity 1 makes no sound, and its voice ends when it comes up', () => {
    const { engine, ...sound } = grand(silently(0.3), 0.25);
    expect(peakOf(sound)).toBe(0);
    expect(engine.activeVoices).toBe(3);
    expect(grand(silently(0.3), 0.35).engine.activeVoices).toBe(0);
    expect(peakOf(grand([note(0, 1, 60, 4)], 0.1))).toBeGreaterThan(0);
  });

  test('a silently held chord answers a short bass note, until its keys come up', () => {
    const struck = partialLevel(grand([bass], 0.6), keyHertz(67), 0.3, 0.6);
    const held = answer(grand, ...silently(9));
    expect(held - answer(grand), 'dB').toBeGreaterThan(25);
    expect(held - struck, 'dB').toBeGreaterThan(-40);
    expect(held - struck, 'dB').toBeLessThan(-10);
    expect(held - answer(grand, ...silently(0.9)), 'dB').toBeGreaterThan(25);
    expect(answer(grand, ...silently(0.2), controller(0.1, SOSTENUTO, 127))).toBeCloseTo(held, 0);
  });

  test('follows the tuning', () => {
    const tuningHertz = Float64Array.from({ length: 128 }, (_, key) => keyHertz(key + 0.5));
    const level = (events: Event[][]) =>
      partialLevel(
        play(engineFor(pianoWith(), { tuningHertz }), [...events, bass], 2),
        keyHertz(67.5),
        1.5,
        2,
      );
    expect(level(silently(9)) - level([]), 'dB').toBeGreaterThan(25);
  });

  test('the pedal opens every string', () => {
    // Key 100 has no damper and rings either way; below it, its knock sets the open strings going.
    const halo = (pedal: number) => {
      const sound = grand([controller(0, SUSTAIN, pedal), note(0.1, 9, 100, 120)], 2.5);
      return bandDecibels(spectrumOf(sound, 1.5), 400, 1400);
    };
    expect(halo(127) - halo(0), 'dB').toBeGreaterThan(15);
  });
});

describe('dampers', () => {
  const late = (key: number, ...events: Event[][]) => partialLevel(grand(events, 1), keyHertz(key), 0.8, 1);

  test('the top octave and a half has none', () => {
    expect(late(90, note(0, 9, 90)) - late(90, note(0, 0.1, 90)), 'dB').toBeGreaterThan(30);
    expect(late(91, note(0, 0.1, 91))).toBeCloseTo(late(91, note(0, 9, 91)), 1);
  });

  test('half pedal lets a note ring for a while', () => {
    const levels = [127, 72, 66, 60, 10].map((pedal) =>
      late(60, controller(0, SUSTAIN, 10), controller(0, SUSTAIN, pedal), note(0, 0.2, 60)),
    );
    for (let step = 1; step < levels.length; step++)
      expect(levels[step - 1] - levels[step], `dB, step ${step}`).toBeGreaterThan(3);
  });

  test('sostenuto holds only the keys that were down', () => {
    const events = [note(0, 0.2, 60), controller(0.1, SOSTENUTO, 127), note(0.15, 0.1, 66)];
    expect(Math.abs(late(60, ...events) - late(60, note(0, 9, 60))), 'dB').toBeLessThan(1);
    expect(late(66, note(0.15, 9, 66)) - late(66, ...events), 'dB').toBeGreaterThan(25);
  });

  test('a key that comes up slowly stops more gently', () => {
    const tail = (velocity: number) =>
      levelDecibels(grand([note(0, 9, 60), [[0.2, 0x80, 60, velocity]]], 0.35), 0.3);
    expect(tail(5) - tail(64), 'dB').toBeGreaterThan(5);
    expect(tail(64) - tail(127), 'dB').toBeGreaterThan(3);
  });
});

test('una corda is quieter and darker, with more aftersound, and leaves a ringing note alone', () => {
  const [usual, soft] = [0, 127].map((pedal) => grand([controller(0, SOFT, pedal), note(0, 9, 64)], 3));
  const fall = (sound: typeof usual) => levelDecibels(sound, 0, 0.3) - levelDecibels(sound, 1.5, 3);
  expect(levelDecibels(usual, 0, 0.3) - levelDecibels(soft, 0, 0.3), 'dB').toBeGreaterThan(1);
  expect(centroidHertz(soft, 0, 0.3)).toBeLessThan(0.95 * centroidHertz(usual, 0, 0.3));
  expect(fall(usual) - fall(soft), 'dB').toBeGreaterThan(1);
  const pressedLater = grand([note(0, 9, 64), controller(0.1, SOFT, 127)], 0.5);
  const gap = pressedLater.samples.map((sample, at) => sample - usual.samples[at]);
  expect(peakOf({ rate: 1, samples: gap })).toBeLessThan(1e-3 * peakOf(usual));
});

test('striking a ringing key again does not click', () => {
  const treble = (sound: ReturnType<typeof grand>) =>
    bandDecibels(spectrumOf(sound, 0.48, 0.52), 9000, 20000);
  const fresh = treble(grand([note(0.5, 1, 55, 20)], 0.6));
  const ringing = treble(grand([note(0, 1, 55, 70)], 0.6));
  const again = grand(
    [controller(0, SUSTAIN, 127), note(0, 0.1, 55, 70), controller(0.2, SOFT, 90), note(0.5, 1, 55, 20)],
    0.6,
  );
  expect(treble(again) - Math.max(fresh, ringing), 'dB').toBeLessThan(6);
});

test('the hardness and lid macros brighten the tone', () => {
  for (const macro of [102, 106]) {
    const [dark, usual, bright] = [0, 64, 127].map((value) =>
      centroidHertz(grand([controller(0, macro, value), note(0, 1, 60)], 0.3)),
    );
    expect(usual / dark, `controller ${macro}`).toBeGreaterThan(1.1);
    expect(bright / usual, `controller ${macro}`).toBeGreaterThan(1.02);
  }
});

test('the image moves from left to right with the keys', () => {
  const balance = (key: number) => {
    const sound = grand([note(0, 1, key)], 0.3);
    return levelDecibels({ rate: sound.rate, samples: sound.right }) - levelDecibels(sound);
  };
  expect(balance(28), 'dB').toBeLessThan(-2);
  expect(balance(100), 'dB').toBeGreaterThan(2);
});

describe('the other pianos', () => {
  const tone = (name: string, key: number) => play(pianoWith({}, name), [note(0, 1, key, 100)], 0.5);

  test('felt darkens the upright', () => {
    const [felt, plain] = ['felt-piano', 'upright-piano'].map((name) => spectrumOf(tone(name, 60)));
    const brightness = (spectrum: typeof felt) =>
      bandDecibels(spectrum, 1500, 6000) - bandDecibels(spectrum, 200, 600);
    expect(brightness(plain) - brightness(felt), 'dB').toBeGreaterThan(15);
  });

  test('a bolt pulls its key flat, rubber mutes, and a washer buzzes', () => {
    const prepared = playerOf(pianoWith({}, 'prepared-piano'));
    const cleared = playerOf(
      pianoWith({ grip: { gapMetres: 0.1 }, rattle: { gapMetres: 0.1 } }, 'prepared-piano'),
    );
    const both = (key: number) => [prepared, cleared].map((player) => player([note(0, 1, key, 100)], 0.6));
    const [bolted, free] = both(59);
    expect(Math.abs(pitchErrorCents(free, 0.1, 0.6, keyHertz(59)))).toBeLessThan(4);
    expect(
      partialLevel(free, keyHertz(59), 0.1, 0.6) - partialLevel(bolted, keyHertz(59), 0.1, 0.6),
      'dB',
    ).toBeGreaterThan(20);
    expect(levelDecibels(bolted, 0.4) - levelDecibels(free, 0.4), 'dB').toBeGreaterThan(-10);
    const [muted, open] = both(63);
    expect(levelDecibels(open, 0.4) - levelDecibels(muted, 0.4), 'dB').toBeGreaterThan(15);
    for (const key of [40, 78]) {
      const [buzzing, clean] = both(key).map((sound) => bandDecibels(spectrumOf(sound, 0.1), 9000, 14000));
      expect(buzzing - clean, `dB, key ${key}`).toBeGreaterThan(10);
    }
  });
});

test('open strings must name a unison', () => {
  const { error } = presetSchema.safeParse(pianoWith({ sympathy: { strings: 'board' } }));
  expect(error?.issues).toMatchObject([
    { path: ['parts', 'sympathy', 'strings'], message: 'must name a unison' },
  ]);
});
