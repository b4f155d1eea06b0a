import { InputError } from '../../engine/input-error.js';
import { printable } from '../../host-bridge/files/printable.js';
import { eitherOf } from '../../host-bridge/presets/field-rules.js';
import { backbone } from './backbone.js';
import { folds } from './folds.js';
import { modes } from './modes.js';
import { onset } from './onset.js';
import { preload } from './preload.js';
import { response } from './response.js';
import type { Report, Study, Subject, Watcher } from './study.js';

export const STUDIES: Readonly<Record<string, Study>> = { modes, backbone, response, preload, folds, onset };

export function studyNamed(name: string): Study {
  if (Object.hasOwn(STUDIES, name)) return STUDIES[name];
  throw new InputError(
    printable(`there is no analysis "${name}". Choose ${eitherOf(Object.keys(STUDIES))}.`),
  );
}

/** Opens the summary with what stood for a preset's part. */
export function runStudy(
  study: Study,
  subject: Subject,
  options: Record<string, unknown>,
  watcher: Watcher,
): Report {
  watcher.onProgress(0, 'building the model');
  const report = study.run(subject, options, watcher);
  return { ...report, summary: [...(subject.remarks ?? []), ...report.summary] };
}
