// Prepares an engine as the audio worker does, runs that worker's block function, and reports on the heap.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { Engine } from '../engine/engine.js';
import type { Preset } from '../engine/instrument/schema.js';
import { warmUp } from '../engine/warm-up.js';
import { BlockRenderer } from '../host-bridge/live/block-renderer.js';
import { collectGarbage } from '../host-bridge/live/heap.js';
import type { PartMemory } from '../host-bridge/live/part-memory.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { BLOCK_FRAMES, RATE_HERTZ } from './load.js';

export interface GarbageSetup {
  preset: Preset;
  memory: PartMemory;
  seconds: number;
  runs: number;
}

export interface GarbageReport {
  collections: number;
  /** The heap's growth in each run of `seconds`. */
  bytes: number[];
}

const { preset, memory, seconds, runs }: GarbageSetup = workerData;
const engine = new Engine(preset, { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels() });
warmUp(engine);
const renderer = new BlockRenderer(engine, RATE_HERTZ, memory, 1);
const profiler = new GCProfiler();
collectGarbage();
profiler.start();
const runFrames = seconds * RATE_HERTZ;
const bytes = Array.from({ length: runs }, (_, run) => {
  const before = getHeapStatistics().used_heap_size;
  for (let frame = run * runFrames; frame < (run + 1) * runFrames; frame += BLOCK_FRAMES)
    renderer.render(frame, BLOCK_FRAMES);
  return getHeapStatistics().used_heap_size - before;
});
const report: GarbageReport = { collections: profiler.stop().statistics.length, bytes };
parentPort?.postMessage(report);
