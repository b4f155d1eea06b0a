import { expect, onTestFinished, type TestContext, test } from 'vitest';
import { type AudioAddon, loadAudioAddon } from '../../host-bridge/audio/addon.js';
import { need } from '../support/programs.js';

const FRAMES = 256;

/** The test takes the places of both the workers and the device. */
function mixer(context: TestContext, bufferBlocks = 2) {
  need(context, loadAudioAddon() !== undefined, 'the audio addon');
  const addon = loadAudioAddon() as AudioAddon;
  addon.configure(48000, 0, bufferBlocks, true);
  const pull = (channels = 2, frames = FRAMES) => {
    const output = new Float32Array(channels * frames);
    addon.pull(output, channels, 0);
    return output;
  };
  const open = (lane: number, left: number, right: number, gain = 1) => {
    const [lefts, rights] = [left, right].map((value) => new Float32Array(8192).fill(value));
    onTestFinished(() => {
      addon.closeLane(lane);
      pull(2, 1 << 20);
    });
    return addon.openLane(lane, gain, lefts, rights);
  };
  pull();
  return { addon, pull, open };
}

test('sums its lanes, each at its gain, in stereo or mono', (context) => {
  const { pull, open } = mixer(context);
  const lanes = [open(0, 0.25, 0.5), open(1, 0.25, -0.25, 0.5)];
  for (const lane of lanes) lane.write(FRAMES);
  expect([...pull().subarray(-2)]).toEqual([0.375, 0.375]);
  for (const lane of lanes) lane.write(FRAMES);
  expect(new Set(pull(1))).toEqual(new Set([0.375]));
});

test('keeps a loud sum within full scale', (context) => {
  const { pull, open } = mixer(context);
  for (const lane of [0, 1, 2]) open(lane, 1, -0.5).write(FRAMES);
  expect(new Set(pull())).toEqual(new Set([1, -0.5]));
});

test.for([2, 4])('asks for one block less than a buffer of %i, and follows the period', (blocks, context) => {
  const { addon, pull, open } = mixer(context, blocks);
  const lane = open(0, 0, 0);
  expect(addon.latencyFrames()).toBe(blocks * FRAMES);
  expect(lane.awaitDemand()).toBe((blocks - 1) * FRAMES);
  lane.write((blocks - 1) * FRAMES);
  expect(lane.awaitDemand()).toBe(0);
  pull(2, 64);
  expect(addon.latencyFrames()).toBe(blocks * 64);
});

test('does not wait for a late worker, counts it, and keeps it on the clock', (context) => {
  const { addon, pull, open } = mixer(context);
  const lane = open(0, 0.5, 0.5);
  const before = addon.status().lateBlocks;
  pull();
  lane.write(FRAMES);
  lane.awaitDemand();
  pull();
  expect(addon.status().lateBlocks, 'starting is no dropout').toBe(before);
  const missed = pull(1);
  expect(addon.status().lateBlocks).toBe(before + 1);
  expect(missed[0]).toBeGreaterThan(0.45);
  expect(missed[FRAMES - 1]).toBeLessThan(0.01);
  expect(lane.nextFrame()).toBe(addon.status().frames);
});

test('fades a lane to nothing, and then tells its worker to end', (context) => {
  const { pull, open } = mixer(context);
  const lane = open(0, 1, 1);
  lane.fadeOut(2 * FRAMES);
  expect([lane.write(FRAMES), lane.write(FRAMES)]).toEqual([true, false]);
  const output = pull(1, 2 * FRAMES);
  for (const [at, sample] of output.entries()) expect(sample).toBeCloseTo(1 - (at + 1) / (2 * FRAMES), 4);
});
