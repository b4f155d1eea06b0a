import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Reproduction } from './case.js';

export interface Result extends Reproduction {
  /** The name of its file in cases/. */
  source: string;
}

export function findSources(): string[] {
  const files = readdirSync(new URL('cases', import.meta.url));
  return files
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length))
    .sort();
}

/** A paper whose code throws becomes a row that fails, and the others still run. */
async function runSource(source: string, slow: boolean): Promise<Result> {
  const worker = new Worker(new URL('worker.js', import.meta.url), {
    workerData: { source, slow },
    stdout: true,
  });
  // The standard output is kept for the results.
  worker.stdout.on('data', (chunk) => process.stderr.write(chunk));
  try {
    const [reproduction] = await once(worker, 'message');
    return { source, ...reproduction };
  } catch (error) {
    console.error(error);
    const failure = { case: `Runs to its end (${error})`, expected: 1, measured: 0, tolerance: 0 };
    return { source, citation: source, method: '', cases: [failure], plots: [] };
  }
}

/** Runs each paper in a thread of its own, as many at a time as there are cores. */
export async function runSources(
  sources: string[],
  slow: boolean,
  onDone: (source: string, seconds: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = sources.entries();
  async function work(): Promise<void> {
    for (const [index, source] of waiting) {
      const start = performance.now();
      results[index] = await runSource(source, slow);
      onDone(source, (performance.now() - start) / 1000);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}
