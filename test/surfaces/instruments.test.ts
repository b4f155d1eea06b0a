import { expect, test } from 'vitest';
import type { Preset } from '../../engine/instrument/schema.js';
import { centsBetween, keyHertz, levelDecibels, partialNear, spectrumOf } from '../support/analysis.js';
import { controller, factoryPreset, note, play, wheel } from '../support/playing.js';

function changed(name: string, part: string, fields: object): Preset {
  const preset = factoryPreset(name);
  Object.assign(preset.parts[part], fields);
  return preset;
}

/** How far the strongest peak near each multiple of the key's pitch lies from it. */
function centsFrom(preset: Preset, key: number, ratios: number[]) {
  const spectrum = spectrumOf(play(preset, [note(0, 1, key, 70)], 0.8), 0.03, 0.8);
  return ratios.map((ratio) => {
    const hertz = ratio * keyHertz(key);
    return Math.abs(centsBetween(partialNear(spectrum, hertz, 150).hertz, hertz));
  });
}

test('air brings a timpano’s overtones to 3 : 4 : 5 halves of its pitch', () => {
  const ratios = [1.5, 2, 2.5];
  expect(Math.max(...centsFrom(factoryPreset('timpani'), 48, ratios))).toBeLessThan(45);
  const [fifth] = centsFrom(changed('timpani', 'head', { airLoading: 0 }), 48, ratios);
  expect(fifth).toBeGreaterThan(100);
});

test('a hard stroke on a timpano starts sharp and sinks, because the head stretches', () => {
  const glide = (preset: Preset, velocity: number) => {
    const sound = play(preset, [note(0, 1, 38, velocity)], 1.3);
    const fifth = (from: number) =>
      partialNear(spectrumOf(sound, from, from + 0.3), 1.5 * keyHertz(38)).hertz;
    return centsBetween(fifth(0), fifth(1));
  };
  const linear = changed('timpani', 'head', { stretchNewtonsPerMetre: 0 });
  expect(glide(factoryPreset('timpani'), 127)).toBeGreaterThan(12);
  expect(Math.abs(glide(factoryPreset('timpani'), 40))).toBeLessThan(2);
  expect(Math.abs(glide(linear, 127))).toBeLessThan(2);
});

test.each([
  ['foot controller', controller(0.1, 4, 127), 7],
  ['mod wheel', controller(0.1, 1, 127), 7],
  ['pitch wheel', wheel(0.1, -1), -2],
])('the %s works the pedal of a ringing timpano', (_, pedal, semitones) => {
  const spectrum = spectrumOf(play(factoryPreset('timpani'), [note(0, 1, 45, 60), pedal], 0.8), 0.3, 0.8);
  const principal = partialNear(spectrum, keyHertz(45 + semitones));
  expect(Math.abs(centsBetween(principal.hertz, keyHertz(45 + semitones)))).toBeLessThan(3);
  expect(principal.decibels - partialNear(spectrum, keyHertz(45), 10).decibels).toBeGreaterThan(20);
});

test('the undercut tunes a marimba’s bars to 1 : 4 : 10', () => {
  expect(Math.max(...centsFrom(factoryPreset('marimba'), 48, [1, 4, 10]))).toBeLessThan(2);
  const plain = changed('marimba', 'bar', { undercut: 0 });
  expect(Math.max(...centsFrom(plain, 48, [1, 2.7565, 5.4039]))).toBeLessThan(2);
});

test('friction that falls with slip keeps the bowed plate singing', () => {
  const held = (preset: Preset) => play(preset, [note(0, 2, 60, 90)], 1.2);
  const singing = held(factoryPreset('bowed-plate'));
  expect(Math.abs(levelDecibels(singing, 1, 1.2) - levelDecibels(singing, 0.3, 0.5))).toBeLessThan(3);
  const soapy = held(changed('bowed-plate', 'bow', { staticFriction: 0.5, slidingFriction: 0.5, noise: 0 }));
  expect(levelDecibels(singing, 1, 1.2) - levelDecibels(soapy, 1, 1.2)).toBeGreaterThan(15);
});
