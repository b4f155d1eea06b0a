import { InputError } from '../../engine/input-error.js';
import { printable } from '../files/printable.js';
import { contentLines, firstWord, type Line, lineError, wholeNumber } from './scala-lines.js';

/** Degrees 1 and up, in cents above degree 0. The last is the period at which the scale repeats. */
export type Scale = readonly number[];

export const EQUAL_TEMPERAMENT: Scale = Array.from(
  { length: 12 },
  (_, index: number): number => 100 * (index + 1),
);

/** Reads the text of a Scala .scl file. `path` is for error messages. */
export function parseScale(text: string, path: string): Scale {
  const [countLine, ...pitchLines] = afterDescription(contentLines(text));
  if (countLine === undefined) {
    throw new InputError(
      `${printable(path)}: the scale ends before its number of notes; is this a Scala .scl file?`,
    );
  }
  const count = wholeNumber(countLine);
  if (count === undefined || count < 1) {
    throw lineError(
      path,
      countLine,
      'expected the number of notes, 1 or more, after the line of description',
    );
  }
  const scale = pitchLines.slice(0, count).map((line: Line): number => parseCents(line, path));
  if (scale.length < count) {
    throw new InputError(
      `${printable(path)}:${countLine.number}: the scale declares ${count} notes but lists ${scale.length}`,
    );
  }
  return scale;
}

/** The pitch of any degree, negative or beyond the period, in cents above degree 0. */
export function degreeCents(scale: Scale, degree: number): number {
  const periods = Math.floor(degree / scale.length);
  const step = degree - periods * scale.length;
  return periods * scale[scale.length - 1] + (step === 0 ? 0 : scale[step - 1]);
}

/** A blank first line is an empty description, unless it is a stray one and the description follows. */
function afterDescription(lines: Line[]): Line[] {
  const filled = lines.filter((line: Line): boolean => line.text !== '');
  if (filled.length === 0) return [];
  const isBareNumber = (line: Line | undefined): boolean => /^\d+\s*(!.*)?$/.test(line?.text ?? '');
  const startsWithCount =
    isBareNumber(filled[0]) || (wholeNumber(filled[0]) !== undefined && !isBareNumber(filled[1]));
  return lines[0].text === '' && startsWithCount ? filled : filled.slice(1);
}

/** A value with a full stop is in cents; any other is a ratio, whose denominator may be left out. */
function parseCents(line: Line, path: string): number {
  const word = firstWord(line.text.replace(/^(\d+)\s*\/\s*(?=\d)/, '$1/'));
  const cents = /^([+-]?(?:\d+\.\d*|\.\d+))[a-z¢]*$/i.exec(word);
  const ratio = /^\+?(\d+)(?:\/(\d+)[a-z]*)?$/i.exec(word);
  if (cents === null && ratio === null) {
    const hint = /^-?\d+,\d/.test(word) ? ' (write decimals with a full stop)' : '';
    throw lineError(path, line, `expected cents such as 701.955 or a ratio such as 3/2${hint}`);
  }
  const value =
    ratio === null ? Number(cents?.[1]) : 1200 * Math.log2(Number(ratio[1]) / Number(ratio[2] ?? 1));
  if (!Number.isFinite(value))
    throw lineError(path, line, 'a pitch must be finite, with no zero in its ratio');
  return value;
}
