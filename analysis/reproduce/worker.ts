import { parentPort, workerData } from 'node:worker_threads';
import type { Reproduction } from './case.js';

interface Paper {
  reproduce(): Reproduction;
  /** Cases that take too long for every run. */
  reproduceSlowly?(): Reproduction;
}

const { source, slow }: { source: string; slow: boolean } = workerData;
const paper: Paper = await import(`./cases/${source}.js`);
const usual = await paper.reproduce();
const more = slow ? await paper.reproduceSlowly?.() : undefined;
parentPort?.postMessage(
  more
    ? {
        ...usual,
        method: `${usual.method} ${more.method}`,
        cases: [...usual.cases, ...more.cases],
        plots: [...usual.plots, ...more.plots],
      }
    : usual,
);
