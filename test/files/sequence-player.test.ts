import { describe, expect, test } from 'vitest';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { scratchFolder } from '../support/cli.js';
import { largestDifference, peakOf, put, renderWhole, SMALL_PRESET, sequenceOf } from './fixtures.js';

const presetOf = (text: string) => loadPreset(put(scratchFolder(), 'a.json', text)).preset;

function play(sequence, options = {}, preset = presetOf(SMALL_PRESET)) {
  return renderWhole(sequence, preset, { threads: 1, ...options }).left;
}

test('a note starts at its own sample', () => {
  const [early, late] = [100, 137].map((frame) =>
    play(sequenceOf(0.1, [frame / 48000, 0x90, 60, 100]), { tailSeconds: 0, blockFrames: 512 }),
  );
  const onset = (samples: Float32Array) => samples.findIndex((sample) => sample !== 0);
  expect(onset(early)).toBeGreaterThanOrEqual(100);
  expect(onset(late) - onset(early)).toBe(37);
});

test('neither the samples nor the length depend on the block size', () => {
  const phrase = sequenceOf(0.2, [0.0105, 0x90, 60, 100], [0.05, 0xe0, 0, 90], [0.0731, 0x90, 64, 60]);
  const [usual, ...others] = [128, 1, 37, 5000].map((blockFrames) => play(phrase, { blockFrames }));
  for (const other of others) expect(largestDifference(other, usual)).toBe(0);
});

test('keys and pedals still held at the end are let go, and the sound dies away', () => {
  const pedals = [64, 66, 69].map((controller) => [0.1, 0xb5, controller, 127]);
  const held = play(sequenceOf(0.3, [0, 0x95, 60, 100], ...pedals));
  expect(peakOf(held, 0.25, 0.3)).toBeGreaterThan(1e-3);
  expect(held.length / 48000).toBeLessThan(3);
  expect(peakOf(held.subarray(-480))).toBeLessThan(1e-4);
});

test('the ring-out stops at 30 s, and a given tail is exact', () => {
  const endless = SMALL_PRESET.replace(/.*"damper".*/, '').replace('"40": 20, "80": 10', '"40": 120');
  const note = sequenceOf(0.5, [0, 0x90, 40, 127]);
  expect(play(note, { sampleRateHertz: 22050 }, presetOf(endless))).toHaveLength(30.5 * 22050);
  expect(play(sequenceOf(0.5), { tailSeconds: 0.25 })).toHaveLength(36000);
  expect(play(sequenceOf(0.5))).toHaveLength(24000);
});

describe('program changes', () => {
  const setUp = () => {
    // Too soft to reach the limiter, so that the engines add exactly.
    const soft = SMALL_PRESET.replace('-12', '-30');
    const programs = [soft, soft.replace('"type": "pluck"', '"type": "hammer"')].map(presetOf);
    return {
      switching: (...rows: number[][]) =>
        play(sequenceOf(0.5, ...rows), { tailSeconds: 0, programs }, programs[0]),
      alone: (program: number, ...rows: number[][]) =>
        play(sequenceOf(0.5, ...rows), { tailSeconds: 0 }, programs[program]),
    };
  };
  const sum = (a: Float32Array, b: Float32Array) => a.map((sample, frame) => sample + b[frame]);
  const first = [0, 0x90, 60, 50];

  test('are ignored with no list, or beyond it', () => {
    const { alone, switching } = setUp();
    expect(largestDifference(alone(0, [0, 0xc0, 1], first), alone(0, first))).toBe(0);
    expect(largestDifference(switching([0, 0xc0, 9], first), alone(0, first))).toBe(0);
  });

  test('switch new notes; controllers carry over, and old notes ring on until their note-off', () => {
    const { alone, switching } = setUp();
    const [bend, second, release] = [
      [0.05, 0xe0, 0, 100],
      [0.2, 0x90, 67, 50],
      [0.3, 0x90, 60, 0],
    ];
    const expected = sum(alone(0, first, bend, release), alone(1, bend, second));
    expect(peakOf(alone(1, second))).toBeGreaterThan(1e-3);
    expect(largestDifference(switching(first, bend, [0.1, 0xc0, 1], second, release), expected)).toBe(0);
  });

  test('hold for their channel; a channel with none follows the latest', () => {
    const { alone, switching } = setUp();
    const others = [1, 2].map((channel) => [0, 0x90 + channel, 64 + channel, 50]);
    const expected = sum(alone(0, first), alone(1, ...others));
    expect(largestDifference(switching([0, 0xc0, 0], [0, 0xc1, 1], first, ...others), expected)).toBe(0);
  });

  test('never sum to more than full scale', () => {
    const programs = [0, 1].map(() => presetOf(SMALL_PRESET.replace('-12', '30')));
    const both = sequenceOf(0.2, [0, 0x90, 60, 127], [0, 0xc0, 1], [0, 0x90, 60, 127]);
    const peak = peakOf(play(both, { tailSeconds: 0, programs }, programs[0]));
    expect(peak).toBeGreaterThan(0.9);
    expect(peak).toBeLessThanOrEqual(1);
  });
});
