import type { Worker } from 'node:worker_threads';
import { startAudioThread } from './heap.js';
import type { WorkerSetup } from './worker-contract.js';

let spare: Worker | undefined;

function launch(): Worker {
  return startAudioThread(new URL('./audio-worker.js', import.meta.url), undefined);
}

/** Has the first worker load the engine's code while the main thread reads presets and opens the device. */
export function launchSpareWorker(): void {
  const worker = launch();
  spare = worker;
  worker.unref();
  // A fault that is more than chance will show again, to whoever starts the next one.
  worker.once('error', () => {
    if (spare === worker) spare = undefined;
  });
}

export function startAudioWorker(setup: WorkerSetup): Worker {
  const worker = spare ?? launch();
  spare = undefined;
  worker.ref();
  worker.postMessage(setup);
  return worker;
}
