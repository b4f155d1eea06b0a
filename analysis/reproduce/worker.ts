import { parentPort, workerData } from 'node:worker_threads';
import type { Reproduction } from './case.js';

const { reproduce }: { reproduce(): Reproduction } = await import(`./cases/${workerData}.js`);
parentPort?.postMessage(await reproduce());
