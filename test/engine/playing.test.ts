// What MIDI does to real voices, measured in the sound.
import { describe, expect, test } from 'vitest';
import { ENGINE_STATE_LENGTH } from '../../engine/engine.js';
import { warmUp } from '../../engine/warm-up.js';
import {
  bandDecibels,
  centroidHertz,
  keyHertz,
  levelDecibels,
  partialNear,
  peakOf,
  pitchErrorCents,
  type Sound,
  spectrumOf,
} from '../support/analysis.js';
import {
  controller,
  type Event,
  engineFor,
  factoryPreset,
  note,
  play,
  presetOf,
  wheel,
} from '../support/playing.js';

const guitar = factoryPreset('nylon-guitar');
const strength = (sound: Sound, key: number, from: number, to: number) =>
  partialNear(spectrumOf(sound, from, to), keyHertz(key), 30).decibels;

/** One pure partial, so that any click stands alone in the treble. */
const pure = (voices: object) =>
  presetOf(
    {
      string: { type: 'string', polarisations: 1, maxPartials: 1, decaySeconds: 30 },
      finger: { type: 'pluck', on: 'string', position: 0.5, hardness: 0, scrape: 0 },
      damper: { type: 'damper', on: 'string' },
      out: { type: 'pickup', from: 'string' },
    },
    { voices },
  );
const clickDecibels = (sound: Sound, at: number) => {
  const spectrum = spectrumOf(sound, at - 0.05, at + 0.05);
  return bandDecibels(spectrum, 3000, 20000) - bandDecibels(spectrum, 50, 1000);
};

describe('nothing clicks', () => {
  test.each<[string, object, Event[][]]>([
    ['stealing', { count: 1 }, [note(0.2, 1, 52)]],
    ['a mono change of key', { mode: 'mono' }, [note(0.2, 1, 52)]],
    ['a legato slide', { mode: 'legato' }, [note(0.2, 1, 64)]],
    ['striking again', {}, [note(0.2, 1, 57)]],
    ['the damper', {}, [controller(0.2, 123, 0)]],
    ['All Sound Off', {}, [controller(0.2, 120, 0)]],
    ['a jump in volume', {}, [controller(0.2, 7, 20)]],
    ['a jump in pan', {}, [controller(0.2, 10, 127)]],
    ['a jump of the wheel', {}, [wheel(0.2, 1)]],
  ])('%s', (_, voices, events) => {
    expect(clickDecibels(play(pure(voices), [note(0, 1, 57), ...events], 0.3), 0.2)).toBeLessThan(-65);
  });

  test('the measure does find a cut', () => {
    const sound = play(pure({}), [note(0, 1, 57)], 0.3);
    sound.samples.fill(0, 0.2013 * sound.rate);
    expect(clickDecibels(sound, 0.2)).toBeGreaterThan(-45);
  });
});

describe('voices', () => {
  test('a stolen note is gone and the new one sounds', () => {
    const sound = play(pure({ count: 1 }), [note(0, 1, 57), note(0.2, 1, 64)], 0.6);
    expect(strength(sound, 64, 0.3, 0.6) - strength(sound, 57, 0.3, 0.6)).toBeGreaterThan(70);
  });

  test('a ringing key is struck again on the same string', () => {
    const repeats = [0, 0.1, 0.2, 0.3].map((at) => note(at, 0.05, 60));
    expect(play(guitar, [controller(0, 64, 127), ...repeats], 0.5).engine.activeVoices).toBe(1);
  });

  test('legato reaches the new key with no new attack, and returns', () => {
    const sound = play(guitar, [note(0, 2, 57), note(0.4, 0.5, 60, 127)], 1.4, { voiceMode: 'legato' });
    expect(Math.abs(pitchErrorCents(sound, 0.5, 0.9, keyHertz(60)))).toBeLessThan(4);
    expect(Math.abs(pitchErrorCents(sound, 1, 1.4, keyHertz(57)))).toBeLessThan(4);
    expect(peakOf(sound, 0.4)).toBeLessThan(peakOf(sound, 0, 0.4));
  });

  test('keys beyond the range sound at their own pitch', () => {
    for (const key of [24, 100]) {
      expect(
        Math.abs(
          pitchErrorCents(play(guitar, [note(0, 1, key, 50)], 1), 0.05, key < 40 ? 1 : 0.3, keyHertz(key)),
        ),
        `key ${key}`,
      ).toBeLessThan(6);
    }
  });

  test('a note ends by itself, and the engine falls quiet', () => {
    const { engine, samples } = play(guitar, [note(0, 0.2, 60)], 3, { dry: false });
    expect([engine.activeVoices, engine.quiet, samples.at(-1)]).toEqual([0, true, 0]);
  });
});

describe('pedals', () => {
  const late = (...events: Event[][]) => strength(play(guitar, events, 1), 57, 0.7, 1);
  const held = late(note(0, 2, 57));

  test('pedalling again catches a dying note', () => {
    const caught = late(note(0, 0.2, 57), controller(0.25, 64, 127));
    expect(held - caught).toBeGreaterThan(3);
    expect(held - caught).toBeLessThan(25);
    expect(caught - late(note(0, 0.2, 57))).toBeGreaterThan(40);
  });

  test('sostenuto holds only what was down', () => {
    expect(late(note(0, 0.2, 57), controller(0.1, 66, 127))).toBeCloseTo(held, 0);
    expect(held - late(controller(0, 66, 127), note(0.01, 0.2, 57))).toBeGreaterThan(50);
  });

  test('the soft pedal is quieter and darker', () => {
    const [open, soft] = [0, 127].map((value) =>
      play(guitar, [controller(0, 67, value), note(0, 1, 57)], 0.3),
    );
    expect(levelDecibels(open) - levelDecibels(soft)).toBeGreaterThan(2);
    expect(centroidHertz(open) / centroidHertz(soft)).toBeGreaterThan(1.1);
  });
});

describe('controllers', () => {
  const withControl = (number: number, value: number) =>
    play(guitar, [controller(0, number, value), note(0, 1, 64)], 0.8);
  const plain = withControl(3, 0);

  test.each([
    [7, 50, -12],
    [11, 64, -11.9],
    [2, 64, -11.9],
  ])('CC %i at %i gives %d dB', (number, value, decibels) => {
    expect(levelDecibels(withControl(number, value)) - levelDecibels(plain)).toBeCloseTo(decibels, 0);
  });

  test('pan reaches either side alone, through the body', () => {
    expect(peakOf({ rate: 48000, samples: withControl(10, 0).right })).toBeLessThan(1e-6);
    expect(peakOf(withControl(10, 127))).toBeLessThan(1e-6);
  });

  test.each<[string, Event[]]>([
    ['the mod wheel', controller(0, 1, 127)],
    ['channel pressure', [[0.01, 0xd0, 127, 0]]],
    ['key pressure', [[0.01, 0xa0, 64, 127]]],
  ])('%s brings vibrato', (_, events) => {
    const swing = (sound: Sound) => {
      const cents = Array.from({ length: 12 }, (_, step) =>
        pitchErrorCents(sound, 0.3 + step / 50, 0.35 + step / 50, keyHertz(64)),
      );
      return Math.max(...cents) - Math.min(...cents);
    };
    expect(swing(play(guitar, [events, note(0, 1, 64)], 0.8))).toBeGreaterThan(25);
    expect(swing(plain)).toBeLessThan(4);
  });

  test('under MPE each note bends alone', () => {
    const sound = play(pure({}), [note(0, 1, 57, 80, 1), note(0, 1, 69, 80, 2), wheel(0.1, 1 / 16, 2)], 0.8, {
      mpe: true,
    });
    for (const key of [57, 72])
      expect(Math.abs(pitchErrorCents(sound, 0.4, 0.8, keyHertz(key)))).toBeLessThan(0.5);
  });

  test('a macro at 64 changes nothing, and moves a ringing note otherwise', () => {
    expect(withControl(103, 64).samples).toEqual(plain.samples);
    const muted = play(guitar, [note(0, 1, 64), controller(0.2, 103, 0)], 0.8);
    expect(levelDecibels(plain, 0.6) - levelDecibels(muted, 0.6)).toBeGreaterThan(20);
  });

  test('another engine takes over the controllers and macros', () => {
    const settings = [wheel(0, 0.5), controller(0, 7, 70), controller(0, 102, 110)];
    const state = new Float64Array(ENGINE_STATE_LENGTH);
    play(guitar, settings, 0.01).engine.saveState(state);
    const next = engineFor(guitar);
    next.loadState(state);
    expect(play(next, [note(0, 1, 60)], 0.1).samples).toEqual(
      play(guitar, [...settings, note(0, 1, 60)], 0.1).samples,
    );
  });
});

describe('the room', () => {
  const [wet, dry] = [false, true].map((dry) => play(guitar, [note(0, 0.1, 64, 110)], 1.2, { dry }));

  test('rings on for its stated time, and `dry` leaves it out', () => {
    const fall = levelDecibels(wet, 0.45, 0.65) - levelDecibels(wet, 0.85, 1.05);
    expect((60 * 0.4) / fall).toBeGreaterThan(0.7);
    expect((60 * 0.4) / fall).toBeLessThan(1.1);
    expect(levelDecibels(wet, 0.6) - levelDecibels(dry, 0.6)).toBeGreaterThan(30);
  });

  test('All Sound Off silences it too', () => {
    expect(
      levelDecibels(play(guitar, [note(0, 1, 64), controller(0.2, 120, 0)], 0.6, { dry: false }), 0.4),
    ).toBeLessThan(-100);
  });
});

describe('guards', () => {
  test('an overload stays within ±1', () => {
    const loud = structuredClone(guitar);
    Object.assign(loud.parts.microphones, { gainDecibels: 50 });
    const peak = peakOf(play(loud, [note(0, 1, 45, 127)], 0.3));
    expect(peak).toBeGreaterThan(0.9);
    expect(peak).toBeLessThanOrEqual(1);
  });

  test('a voice that turns non-finite is silenced alone, and plays again', () => {
    const { engine } = play(guitar, [note(0, 9, 57), note(0, 9, 64)], 0.1);
    const broken = (
      engine as never as { resonators: { bank: { rows: Float32Array }; fundamentalHertz: number }[] }
    ).resonators.find(({ fundamentalHertz }) => Math.abs(fundamentalHertz - 220) < 0.01);
    broken?.bank.rows.fill(Number.NaN, 0, 1);
    const sound = play(engine, [note(0.5, 1, 57)], 0.9);
    expect([engine.faults, sound.samples.every(Number.isFinite)]).toEqual([1, true]);
    expect(strength(sound, 64, 0.2, 0.5) - strength(sound, 57, 0.2, 0.5)).toBeGreaterThan(40);
    expect(strength(sound, 57, 0.55, 0.9)).toBeGreaterThan(-50);
  });

  test.each(['nylon-guitar', 'cello'])('warming %s up leaves no trace in its sound', (name) => {
    const preset = factoryPreset(name);
    const warm = engineFor(preset, { dry: false });
    warmUp(warm);
    const phrase = [note(0.01, 0.1, 50), note(0.05, 0.1, 57)];
    expect(play(warm, phrase, 0.3).samples).toEqual(play(preset, phrase, 0.3, { dry: false }).samples);
  });
});
