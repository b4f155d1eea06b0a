import { expect, test } from 'vitest';
import { measurePartials } from '../../analysis/fit/partials.js';
import { measureTake, withWholeKeys } from '../../analysis/fit/takes.js';
import { centsBetween, keyHertz } from '../support/analysis.js';
import { noise } from './recordings.js';

const RATE = 16000;
const hertzOf = (pitch: number, number: number) =>
  pitch * number * Math.sqrt((1 + 3e-4 * number ** 2) / (1 + 3e-4));

/** Partial n starts at 0.2 / n and falls by 60 dB in 8 / n seconds. */
function tone(pitch: number, seconds: number, numbers = [1, 2, 3, 4, 5, 6]) {
  const samples = noise(seconds * RATE, 1e-4);
  for (const number of numbers) {
    const radians = 2 * Math.PI * hertzOf(pitch, number);
    for (let at = 0; at < samples.length; at++) {
      samples[at] += (0.2 / number) * 1000 ** ((-number * at) / (8 * RATE)) * Math.sin((radians * at) / RATE);
    }
  }
  return samples;
}
const take = (samples: Float32Array) => measureTake({ name: 'take', samples, sampleRateHertz: RATE });

test('measures the frequency, level and decay of each partial', () => {
  const partials = measurePartials(tone(196, 1.5), RATE);
  expect(partials.map(({ number }) => number)).toEqual([1, 2, 3, 4, 5, 6]);
  for (const { number, hertz, decibels, decaySeconds } of partials) {
    expect(Math.abs(centsBetween(hertz, hertzOf(196, number)))).toBeLessThan(0.2);
    expect(Math.abs(decibels - 20 * Math.log10(0.2 / number))).toBeLessThan(1.5);
    expect((decaySeconds * number) / 8).toBeCloseTo(1, 1);
  }
});

test('finds no partials in silence or noise', () => {
  expect(measurePartials(new Float32Array(RATE), RATE)).toEqual([]);
  expect(measurePartials(noise(RATE, 0.5), RATE)).toEqual([]);
});

test.each([
  ['no fundamental', 55, [2, 3, 4, 5, 6, 7]],
  ['only odd partials', 220, [1, 3, 5, 7]],
  ['one partial', 2000, [1]],
])('finds the pitch of a note with %s', (_, pitch, numbers) => {
  expect(Math.abs(centsBetween(take(tone(pitch, 1, numbers)).series.pitchHertz, pitch))).toBeLessThan(1);
});

test('keeps the intervals of an instrument that is a quarter tone out', () => {
  const takes = [56.52, 61.45, 66.52].map((key) => take(tone(keyHertz(key), 0.5)));
  const [low, ...others] = withWholeKeys(takes).map(({ key }) => key);
  expect(others).toEqual([low + 5, low + 10]);
});

test.each([
  ['a damper', new Float32Array(RATE)],
  ['the next note', tone(260, 1)],
])('ends a note at %s', (_, next) => {
  const { clip, series } = take(Float32Array.from([...tone(196, 1.5), ...next]));
  expect(clip.samples.length / RATE).toBeGreaterThan(1.2);
  expect(clip.samples.length / RATE).toBeLessThanOrEqual(1.5);
  expect(series.pitchHertz).toBeCloseTo(196, 1);
});
