import { expect, test } from 'vitest';
import { describePreset } from '../../engine/instrument/describe.js';
import { FACTORY_EFFECTS } from '../../host-bridge/presets/programs.js';
import {
  bandDecibels,
  keyHertz,
  levelDecibels,
  partialNear,
  type Sound,
  span,
  spectrumOf,
} from '../support/analysis.js';
import { factoryPreset, note, play } from '../support/playing.js';
import { noise, RATE, through } from './rig.js';

const mean = (values: Float64Array) => values.reduce((a, b) => a + b) / values.length;

function click(seconds: number, atSeconds = 0) {
  const input = new Float32Array(seconds * RATE);
  input[atSeconds * RATE] = 0.5;
  return input;
}

test('the effects keep their numbers, and give about the level of the music that they get', () => {
  expect(FACTORY_EFFECTS.slice(0, 3)).toEqual(['sympathetic-strings', 'plate-reverb', 'guitar-body']);
  const keys = [45, 52, 57, 61, 64, 50, 66, 69, 47, 62];
  const phrase = keys.map((key, at) => note(at * 0.13, 0.6, key, 50));
  const music = play(factoryPreset('steel-guitar'), phrase, 1.6);
  for (const name of FACTORY_EFFECTS) {
    const preset = factoryPreset(name);
    expect(describePreset(preset).kind).toBe('effect');
    const gain = levelDecibels(through(preset, music.samples)) - levelDecibels(music);
    expect(Math.abs(gain), `${name} gains ${gain} dB`).toBeLessThan(5);
  }
});

/** Geometric over arithmetic mean of the power from 1 to 2 kHz. Noise gives 0.56, and a ring far less. */
function flatness(response: Sound) {
  // The response starts in the middle of the window, where the window is flat.
  const { binHertz, amplitudes } = spectrumOf(response);
  const power = amplitudes.subarray(1000 / binHertz, 2000 / binHertz).map((amplitude) => amplitude ** 2);
  return Math.exp(mean(power.map(Math.log))) / mean(power);
}

test('the plate is as dense and as flat as noise, and its channels are unrelated', () => {
  const preset = factoryPreset('plate-reverb');
  const response = through(preset, click(3, 1.5));
  for (const start of [1.5, 1.52, 1.6, 1.8]) {
    // Abel and Huang's echo density: the share of samples beyond one deviation, against noise's.
    const squares = span(response, start, start + 0.02).map((sample) => sample ** 2);
    const variance = mean(squares);
    expect(mean(squares.map((square) => Number(square > variance))) / 0.3173).toBeGreaterThan(0.88);
  }
  expect(flatness(response)).toBeGreaterThan(0.56);
  const left = span(response);
  const correlation = mean(left.map((x, at) => x * response.right[at])) / mean(left.map((x) => x * x));
  expect(Math.abs(correlation)).toBeLessThan(0.05);

  Object.assign(preset.parts.plate, { diffuse: false, maxModes: 500 });
  expect(flatness(through(preset, click(3, 1.5)))).toBeLessThan(0.25);
});

test('sympathetic strings ring in semitones by themselves, and at held notes in their place', () => {
  const input = new Float32Array(1.2 * RATE);
  input.set(noise(0.3), 0.05 * RATE);
  const tail = (...events: ReturnType<typeof note>[]) => {
    const spectrum = spectrumOf(through(factoryPreset('sympathetic-strings'), input, events), 0.4, 1.2);
    return (key: number) => partialNear(spectrum, keyHertz(key), 8).decibels;
  };
  const [open, held] = [tail(), tail(note(0, 2, 50))];
  for (const key of [45, 48, 53, 56]) {
    expect(open(key) - open(key + 0.5), `key ${key} against the gap above`).toBeGreaterThan(12);
    expect(held(50) - held(key), `the held key against key ${key}`).toBeGreaterThan(40);
  }
});

test('the guitar body has its air mode and its top mode, with a dip between them', () => {
  const spectrum = spectrumOf(through(factoryPreset('guitar-body'), click(1, 0.5)));
  const level = (hertz: number) => bandDecibels(spectrum, hertz - 3, hertz + 3);
  expect(level(100) - level(60)).toBeGreaterThan(10);
  expect(level(100) - level(135)).toBeGreaterThan(6);
  expect(level(183) - level(135)).toBeGreaterThan(6);
});
