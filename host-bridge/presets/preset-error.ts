import { InputError } from '../../engine/input-error.js';
import { printable } from '../files/printable.js';

export interface PresetProblem {
  file: string;
  /** Both count from 1. */
  line: number;
  column: number;
  /** Such as `parts.string.decaySeconds`; empty for the file as a whole. */
  field: string;
  message: string;
}

const SHOWN_PROBLEMS = 12;

/** Its message has a line for each problem, in the `file:line:column:` form that editors link. */
export class PresetError extends InputError {
  constructor(readonly problems: readonly PresetProblem[]) {
    const lines = problems
      .slice(0, SHOWN_PROBLEMS)
      .map(({ file, line, column, message }) => printable(`${file}:${line}:${column}: ${message}`));
    if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
    super(lines.join('\n'));
  }
}
