import { describe, expect, test } from 'vitest';
import { bandDecibels, centroidHertz, levelDecibels, type Sound, spectrumOf } from '../support/analysis.js';
import { controller, factoryPreset, note, play } from '../support/playing.js';

function oneVoice(name: string, ...removed: string[]) {
  const preset = factoryPreset(name);
  preset.voices.count = 1;
  for (const part of removed) delete preset.parts[part];
  return preset;
}

/** The level from 2 to 8 kHz against that below. */
function buzzDecibels(sound: Sound, from: number, to: number) {
  const spectrum = spectrumOf(sound, from, to);
  return bandDecibels(spectrum, 2000, 8000) - bandDecibels(spectrum, 30, 2000);
}

describe('tanpura', () => {
  const stroke = [note(0, 7, 48, 100)];

  test('blooms after the pluck, and then its formant falls', () => {
    const sound = play(oneVoice('tanpura'), stroke, 7);
    expect(buzzDecibels(sound, 0.7, 1) - buzzDecibels(sound, 0, 0.1)).toBeGreaterThan(10);
    // The buzz is chaotic, and a shorter or earlier stretch turns on the last digit of the arithmetic.
    expect(centroidHertz(sound, 6, 7)).toBeLessThan(0.6 * centroidHertz(sound, 0.7, 1));
  });

  test('is dull without its bridge', () => {
    const [bridged, plain] = [[], ['jawari']].map((removed) =>
      play(oneVoice('tanpura', ...removed), stroke, 1),
    );
    expect(buzzDecibels(bridged, 0.7, 1) - buzzDecibels(plain, 0.7, 1)).toBeGreaterThan(25);
  });
});

describe('sitar', () => {
  test('keeps its upper partials by its bridge', () => {
    const [bridged, plain] = [[], ['jawari']].map((removed) =>
      play(oneVoice('sitar', ...removed), [note(0, 1, 58, 100)], 0.7),
    );
    expect(buzzDecibels(bridged, 0.4, 0.7) - buzzDecibels(plain, 0.4, 0.7)).toBeGreaterThan(8);
  });

  test('rings on in sympathy after a note of its scale', () => {
    const afterglow = (key: number, ...removed: string[]) =>
      levelDecibels(play(oneVoice('sitar', ...removed), [note(0, 0.4, key, 100)], 1.2), 1, 1.2);
    expect(afterglow(60) - afterglow(60, 'toTarab')).toBeGreaterThan(30);
    expect(afterglow(60) - afterglow(61)).toBeGreaterThan(10);
  });
});

test.each([28, 40, 55])('the slap bass buzzes on key %i only when played hard', (key) => {
  const fromFrets = (velocity: number) => {
    const [fretted, fretless] = [[], ['frets']].map((removed) =>
      buzzDecibels(play(oneVoice('slap-bass', ...removed), [note(0, 1, key, velocity)], 0.2), 0, 0.2),
    );
    return fretted - fretless;
  };
  expect(fromFrets(120)).toBeGreaterThan(10);
  expect(Math.abs(fromFrets(40))).toBeLessThan(0.5);
});

test('the tromba marina buzzes until the foot of its bridge is clamped, or lifted clear', () => {
  const stroke = note(0.01, 1, 55, 110);
  const clamped = oneVoice('tromba-marina');
  Object.assign(clamped.parts.foot, { preloadNewtons: 20 });
  const loose = buzzDecibels(play(oneVoice('tromba-marina'), [stroke], 0.6), 0.3, 0.6);
  expect(loose - buzzDecibels(play(clamped, [stroke], 0.6), 0.3, 0.6)).toBeGreaterThan(5);
  const lifted = play(oneVoice('tromba-marina'), [controller(0, 67, 127), stroke], 0.6);
  expect(loose - buzzDecibels(lifted, 0.3, 0.6)).toBeGreaterThan(5);
});

describe('snare drum', () => {
  const stroke = note(0.01, 0.05, 38, 100);

  test('rattles until its wires are dropped', () => {
    const [on, off] = [0, 127].map((wheel) =>
      play(oneVoice('snare-drum'), [controller(0, 1, wheel), stroke], 0.15),
    );
    expect(buzzDecibels(on, 0.04, 0.15) - buzzDecibels(off, 0.04, 0.15)).toBeGreaterThan(20);
  });

  test('comes to rest, so that its voice ends', () => {
    expect(play(oneVoice('snare-drum'), [stroke], 1.2).engine.activeVoices).toBe(0);
  });
});
