import { expect, test } from 'vitest';
import { Engine } from '../../engine/engine.js';
import { BlockRenderer } from '../../host-bridge/live/block-renderer.js';
import { pushEvent } from '../../host-bridge/live/event-ring.js';
import { createPartMemory, Handover, type PartMemory } from '../../host-bridge/live/part-memory.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { level, RATE_HERTZ } from './measures.js';

type Timed = [frame: number, bytes: number[]];

const BLOCK_FRAMES = 500;
const { preset } = loadPreset('nylon-guitar');
const newEngine = () =>
  new Engine(preset, { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels(), dry: true });

function player(memory: PartMemory, generation: number) {
  const engine = newEngine();
  const renderer = new BlockRenderer(engine, RATE_HERTZ, memory, generation);
  const render = (startFrame: number, blocks: number) => {
    const samples = new Float32Array(blocks * BLOCK_FRAMES);
    for (let at = 0; at < samples.length; at += BLOCK_FRAMES) {
      renderer.render((startFrame + at) | 0, BLOCK_FRAMES);
      samples.set(renderer.left.subarray(0, BLOCK_FRAMES), at);
    }
    return samples;
  };
  return { engine, renderer, render };
}

function push(ring: Int32Array, ...events: Timed[]) {
  for (const [frame, bytes] of events) pushEvent(ring, frame, Uint8Array.from(bytes));
}

function directly(frames: number, ...events: Timed[]) {
  const engine = newEngine();
  const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
  let done = 0;
  for (const [frame, bytes] of events) {
    if (frame > done) engine.render(left, right, done, frame - done);
    done = frame;
    if (bytes[0] === 0xf0) engine.sysex(Uint8Array.from(bytes), bytes.length);
    else engine.message(bytes[0], bytes[1], bytes[2]);
  }
  engine.render(left, right, done, frames - done);
  return left;
}

function expectSameSound(actual: Float32Array, expected: Float32Array) {
  expect(level(expected)).toBeGreaterThan(1e-3);
  expect(level(actual.map((sample, at) => sample - expected[at])) / level(expected)).toBeLessThan(1e-4);
}

test.for([0, 2 ** 31 - 700, 2 ** 32 - 700])('applies each message at its sample, from frame %i', (start) => {
  const retune: Timed = [10, [0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 61, 64, 0, 0xf7]];
  const [first, second, later]: Timed[] = [
    [123, [0x90, 60, 100]],
    [777, [0x90, 64, 80]],
    [1500, [0x90, 67, 90]],
  ];
  const memory = createPartMemory();
  const shifted = ([frame, bytes]: Timed): Timed => [start + frame, bytes];
  push(memory.scheduled, shifted(later));
  push(memory.live, ...[retune, first, second].map(shifted));
  expectSameSound(player(memory, 1).render(start, 6), directly(3000, retune, first, second, later));
});

test('plays a late message at once', () => {
  const memory = createPartMemory();
  push(memory.live, [100, [0x90, 60, 100]]);
  expectSameSound(player(memory, 1).render(5000, 2), directly(1000, [0, [0x90, 60, 100]]));
});

test('a new engine takes the controllers and new notes, and the old one finishes its own', () => {
  const memory = createPartMemory();
  const [old, next] = [player(memory, 1), player(memory, 2)];
  const bend: Timed = [0, [0xe0, 0, 100]];
  const held: Timed = [0, [0x90, 60, 100]];
  const release: Timed = [2100, [0x80, 60, 64]];
  push(memory.live, bend, held, [1200, [0x90, 67, 100]], release);
  const before = old.render(0, 2);
  expect(level(next.render(0, 2))).toBe(0);

  memory.handover[Handover.wanted] = 2;
  expectSameSound(Float32Array.of(...before, ...old.render(1000, 8)), directly(5000, bend, held, release));
  expectSameSound(next.render(1000, 4), directly(2000, bend, [200, [0x90, 67, 100]]));
  expect(old.renderer.finished).toBe(false);
  old.render(5000, (5 * RATE_HERTZ) / BLOCK_FRAMES);
  expect([old.renderer.finished, next.renderer.finished]).toEqual([true, false]);
});

test('an engine that is passed over, or replaced twice, finishes', () => {
  const memory = createPartMemory();
  const players = [1, 2, 3, 4].map((generation) => player(memory, generation));
  const finishedOnceWanted = (generation: number) => {
    memory.handover[Handover.wanted] = generation;
    for (const { render } of players) render(0, 1);
    push(memory.live, [0, [0x90, 60, 100]]);
    for (const { render } of players) render(0, 1);
    return players.map(({ renderer }) => renderer.finished);
  };
  expect(finishedOnceWanted(1)).toEqual([false, false, false, false]);
  expect(finishedOnceWanted(3)).toEqual([false, true, false, false]);
  expect(finishedOnceWanted(4)).toEqual([true, true, false, false]);
});

test('leaves no note stuck when a flood overruns the ring', () => {
  const memory = createPartMemory();
  const { render } = player(memory, 1);
  push(memory.live, [0, [0x90, 60, 100]]);
  render(0, 1);
  push(memory.live, [500, [0x80, 60, 64]]);
  for (let count = 0; count < 50_000; count++) push(memory.live, [500, [0xb0, 3, 0]]);
  const released = directly(24_500, [0, [0x90, 60, 100]], [500, [0x80, 60, 64]]);
  expectSameSound(render(500, 48), released.subarray(500));
});
