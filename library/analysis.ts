// The public surface of `tautline/analysis`. Whatever is exported here has to keep working in every later release.
import { drawPlot } from '../analysis/plots/svg.js';
import { runStudy, studyNamed } from '../analysis/studies/catalogue.js';
import { checkOptions } from '../analysis/studies/options.js';
import { checkStructure } from '../analysis/studies/structure-file.js';
import { openSubject, structureSubject } from '../analysis/studies/subject.js';
import { InputError } from '../engine/input-error.js';
import { isObject } from '../host-bridge/presets/source.js';

export { followPath, type Path, type PathEquations, type PathOptions } from './path.js';

export interface AnalysisOptions {
  /** For a preset: which part, and the MIDI key that tunes it. */
  part?: string;
  key?: number;
  onProgress?(share: number, stage: string): void;
  /** The flags of `tautline analyse`, in camel case. */
  [option: string]: unknown;
}

export interface Analysis {
  summary: string[];
  /** The rows of the command's CSV file. */
  rows: Record<string, number | string | boolean>[];
  plots: { name: string; svg: string }[];
  /** Why it ended early, if it did. The rows hold what was computed until then. */
  stopped?: string;
}

/**
 * Does what `tautline analyse` does, and writes nothing.
 * @param subject A preset's name, the path of a preset or structure file, or a structure file's `structure`.
 * @throws InputError for a bad subject or option.
 */
export function analyse(
  kind: 'modes' | 'backbone' | 'response' | 'preload' | 'folds' | 'onset',
  subject: string | object,
  options: AnalysisOptions = {},
): Analysis {
  const study = studyNamed(kind);
  if (!isObject(options)) throw new InputError('options must be an object');
  const { part, key, onProgress = () => {}, ...given } = options as AnalysisOptions;
  if (key !== undefined && !(Number.isInteger(key) && key >= 0 && key <= 127)) {
    throw new InputError('options.key must be a whole number from 0 to 127');
  }
  if (typeof onProgress !== 'function') throw new InputError('options.onProgress must be a function');
  const checked = checkOptions(study, given, (name) => `options.${name}`);
  const opened =
    typeof subject === 'string'
      ? openSubject(subject, { part, key })
      : structureSubject('structure', checkStructure(subject), { part, key });
  const { plots, ...report } = runStudy(study, opened, checked, { onProgress, cancelled: () => false });
  return { ...report, plots: plots.map((plot) => ({ name: plot.name, svg: drawPlot(plot) })) };
}
