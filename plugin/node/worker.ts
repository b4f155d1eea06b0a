// Builds one engine and serves one lane until the shell releases it. Its event loop never turns.
import { parentPort, workerData } from 'node:worker_threads';
import type { Preset } from '../../engine/instrument/schema.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { loadBridge } from './lane.js';
import { LaneRenderer } from './lane-renderer.js';

export interface WorkerSetup {
  lane: number;
  generation: number;
  sampleRateHertz: number;
  offline: boolean;
  preset: Preset;
  tuningHertz?: Float64Array;
  /** One count, which all the engines of the process add to. */
  shedNotes: Int32Array;
}

const setup: WorkerSetup = workerData;
const { sampleRateHertz, tuningHertz } = setup;
const lane = loadBridge().openLane(setup.lane, setup.generation);
const options = { sampleRateHertz, tuningHertz, kernels: loadNativeKernels() };
const renderer = new LaneRenderer(lane, setup.preset, options);
if (!setup.offline) renderer.warmUp();
// Otherwise a collection that the warm-up made due could fall in the middle of the music.
globalThis.gc?.();
parentPort?.postMessage('ready');
while (lane.next()) {
  const shedBefore = renderer.shedNotes;
  renderer.render();
  Atomics.add(setup.shedNotes, 0, renderer.shedNotes - shedBefore);
}
