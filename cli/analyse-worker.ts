// A study runs here so that the main thread stays free to hear Ctrl-C.
import { parentPort, workerData } from 'node:worker_threads';
import { runStudy, studyNamed } from '../analysis/studies/catalogue.js';
import type { Report } from '../analysis/studies/study.js';
import { openSubject, type PartChoice } from '../analysis/studies/subject.js';
import { InputError } from '../engine/input-error.js';

export interface StudyOrder {
  study: string;
  source: string;
  choice: PartChoice;
  options: Record<string, unknown>;
}

export type StudyNews =
  { share: number; stage: string } | { report: Report; name: string; files: string[] } | { mistake: string };

const NEWS_MILLISECONDS = 100;

const { order, stop }: { order: StudyOrder; stop: Int32Array } = workerData;
const tell = (news: StudyNews): void => parentPort?.postMessage(news);
let toldAt = -Infinity;

try {
  const subject = openSubject(order.source, order.choice);
  const report = runStudy(studyNamed(order.study), subject, order.options, {
    cancelled: () => Atomics.load(stop, 0) !== 0,
    onProgress(share, stage) {
      if (performance.now() - toldAt < NEWS_MILLISECONDS) return;
      toldAt = performance.now();
      tell({ share, stage });
    },
  });
  tell({ report, name: subject.name, files: subject.files });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  tell({ mistake: error.message });
}
