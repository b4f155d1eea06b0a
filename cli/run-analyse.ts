import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { drawPlot } from '../analysis/plots/svg.js';
import { csvText } from '../analysis/studies/csv.js';
import type { Report } from '../analysis/studies/study.js';
import { InputError } from '../engine/input-error.js';
import { writeFileAtomically } from '../host-bridge/files/atomic-file.js';
import { fileError } from '../host-bridge/files/file-error.js';
import { refuseToOverwrite } from '../host-bridge/files/same-file.js';
import type { StudyNews, StudyOrder } from './analyse-worker.js';
import { interruptibly } from './interrupt.js';
import { printJson, printResult, say } from './messages.js';
import { StageLine } from './stage-line.js';

type Outcome = Extract<StudyNews, { report: Report }>;

/** A study hears of Ctrl-C only between steps. One that is deep in a single solve has no points to keep. */
const GRACE_MILLISECONDS = 3000;

/** Resolves to nothing if it had to be cut off. */
function runApart(order: StudyOrder, signal: AbortSignal): Promise<Outcome | undefined> {
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(new URL('./analyse-worker.js', import.meta.url), { workerData: { order, stop } });
  const line = new StageLine();
  signal.addEventListener('abort', () => {
    Atomics.store(stop, 0, 1);
    setTimeout(() => worker.terminate(), GRACE_MILLISECONDS).unref();
  });
  return new Promise<Outcome | undefined>((resolve, reject) => {
    worker.on('error', reject).on('exit', () => resolve(undefined));
    worker.on('message', (news: StudyNews) => {
      if ('share' in news) line.show(news.share, news.stage);
      else if ('mistake' in news) reject(new InputError(news.mistake));
      else resolve(news);
    });
  }).finally(() => line.clear());
}

/** With no rows there is nothing to write, and an earlier run's files stay. */
function writeReport({ rows, plots }: Report, stem: string, inputs: string[]): string[] {
  if (rows.length === 0) return [];
  const files = [
    [`${stem}.csv`, csvText(rows)],
    ...plots.map((plot, index) => [`${stem}${index > 0 ? `-${plot.name}` : ''}.svg`, drawPlot(plot)]),
  ];
  for (const [path] of files) refuseToOverwrite(path, inputs);
  for (const [path, text] of files) writeFileAtomically(path, text);
  return files.map(([path]) => path);
}

export function runAnalyse(
  order: StudyOrder,
  { out, json }: { out?: string; json?: boolean },
): Promise<void> {
  const folder = dirname(out ?? '.');
  try {
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write in', folder);
  }
  return interruptibly(async (signal) => {
    const outcome = await runApart(order, signal);
    if (!outcome) return;
    const { summary, rows, stopped } = outcome.report;
    if (json) printJson({ summary, rows, stopped });
    else if (summary.length > 0) printResult(summary.join('\n'));
    const stem = out?.replace(/\.(csv|svg)$/i, '') ?? `${outcome.name}-${order.study}`;
    const written = writeReport(outcome.report, stem, outcome.files);
    if (written.length > 0) say(`Wrote ${written.join(', ')}`);
    if (stopped === undefined) return;
    say(
      `stopped early: ${stopped.replace(/\.$/, '')}.${rows.length > 0 ? ` The ${rows.length} rows so far are kept.` : ''}`,
    );
    process.exitCode = 1;
  });
}
