// V8 settings for threads that play. Code that is not yet optimised boxes every fraction on the heap.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';

/** Room for what rare branches allocate before they are optimised. V8 keeps three such spaces. */
const NURSERY_MEGABYTES = 4;

/** Starts a worker that is to run an engine. The flags hold for the whole process. */
export function startAudioThread(script: URL, workerData: unknown): Worker {
  setFlagsFromString(`--min-semi-space-size=${NURSERY_MEGABYTES}`);
  // Optimise eight times sooner, so that a short warm-up reaches the code of a note-on. Later versions
  // of V8 lack this flag, and have a middle tier that serves the same end.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=8000');
  return new Worker(script, {
    workerData,
    resourceLimits: { maxYoungGenerationSizeMb: 3 * NURSERY_MEGABYTES },
  });
}

/** Otherwise a collection that the warm-up made due could fall in the middle of the music. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}
