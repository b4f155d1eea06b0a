import { InputError } from '../../engine/input-error.js';
import { printable } from '../files/printable.js';

export interface Line {
  /** Counted from 1. */
  number: number;
  /** Trimmed; empty for a blank line. */
  text: string;
}

const LONGEST_QUOTE = 40;

/** The lines of a Scala file that are not comments. */
export function contentLines(text: string): Line[] {
  return text
    .split('\n')
    .map((line: string, index: number): Line => ({ number: index + 1, text: line.trim() }))
    .filter((line: Line): boolean => !line.text.startsWith('!'));
}

/**
 * The value at the start of a line. Scala ignores what follows a value, but "701,955" or "7\12" would
 * then be misread, so the whole first word is returned for the caller to check.
 */
export function firstWord(text: string): string {
  return text.split(/[\s!;]/, 1)[0];
}

/** The whole number that starts the line, if there is one. */
export function wholeNumber(line: Line): number | undefined {
  const word = firstWord(line.text);
  return /^[+-]?\d{1,9}$/.test(word) ? Number(word) : undefined;
}

/** An error that names the file and line, and quotes the line with nothing a terminal would act on. */
export function lineError(path: string, line: Line, cause: string): InputError {
  const shown = printable(line.text.slice(0, LONGEST_QUOTE).replace(/\s/g, ' '));
  const ellipsis = line.text.length > LONGEST_QUOTE ? '...' : '';
  return new InputError(`${printable(path)}:${line.number}: ${cause}, but found "${shown}${ellipsis}"`);
}
