import { InputError } from '../../engine/input-error.js';
import { printable } from '../files/printable.js';
import { contentLines, firstWord, type Line, lineError, wholeNumber } from './scala-lines.js';

/** Which scale degree each key plays, and the pitch of one key. */
export interface Keymap {
  /** The pattern repeats after this many keys; 0 puts consecutive degrees on consecutive keys. */
  size: number;
  firstKey: number;
  lastKey: number;
  /** The key at which the pattern starts. */
  middleKey: number;
  referenceKey: number;
  referenceHertz: number;
  /** The degree that one repeat of the pattern spans; 0 means the scale's period. */
  octaveDegree: number;
  /** One entry a key from `middleKey`; a missing one is unmapped. */
  degrees: readonly (number | undefined)[];
}

/** Degree 0 on middle C at its equal-tempered pitch, as in Scala. */
export const LINEAR_KEYMAP: Keymap = {
  size: 0,
  firstKey: 0,
  lastKey: 127,
  middleKey: 60,
  referenceKey: 60,
  referenceHertz: 440 * 2 ** (-9 / 12),
  octaveDegree: 0,
  degrees: [],
};

const HEADER_LINES = 7;

/** Reads the text of a Scala .kbm file. `path` is for error messages. */
export function parseKeymap(text: string, path: string): Keymap {
  const lines = contentLines(text).filter((line: Line): boolean => line.text !== '');
  const lineFor = (index: number, what: string): Line => {
    if (index < lines.length) return lines[index];
    throw new InputError(
      `${printable(path)}: the keymap ends before ${what}; is this a whole Scala .kbm file?`,
    );
  };
  const integer = (index: number, what: string, lowest = -Infinity, highest = Infinity): number => {
    const line = lineFor(index, what);
    const value = wholeNumber(line);
    if (value !== undefined && value >= lowest && value <= highest) return value;
    const range = `${lowest > -Infinity ? ` from ${lowest}` : ''}${highest < Infinity ? ` to ${highest}` : ''}`;
    throw lineError(path, line, `expected ${what}, a whole number${range}`);
  };

  const size = integer(0, 'the size of the map', 0);
  const firstKey = integer(1, 'the first key to retune', 0, 127);
  const keymap: Keymap = {
    size,
    firstKey,
    lastKey: integer(2, 'the last key to retune', firstKey),
    middleKey: integer(3, 'the key where the map starts'),
    referenceKey: integer(4, 'the reference key'),
    referenceHertz: parseHertz(lineFor(5, 'the reference frequency'), path),
    octaveDegree: integer(6, 'the degree of the formal octave'),
    degrees: lines.slice(HEADER_LINES, HEADER_LINES + size).map((line: Line) => parseDegree(line, path)),
  };
  if (placeKey(keymap, keymap.referenceKey) === undefined) {
    throw new InputError(
      `${printable(path)}:${lines[4].number}: the reference key ${keymap.referenceKey} is unmapped, so it cannot set the pitch`,
    );
  }
  return keymap;
}

/** The degree a key plays, and in which repeat of the pattern; nothing for an unmapped key. */
export function placeKey(keymap: Keymap, key: number): { degree: number; repeat: number } | undefined {
  const distance = key - keymap.middleKey;
  if (keymap.size === 0) return { degree: distance, repeat: 0 };
  const repeat = Math.floor(distance / keymap.size);
  const degree = keymap.degrees[distance - repeat * keymap.size];
  return degree === undefined ? undefined : { degree, repeat };
}

function parseHertz(line: Line, path: string): number {
  const hertz = Number(/^\+?(\d+(?:\.\d*)?|\.\d+)(?:hz)?$/i.exec(firstWord(line.text))?.[1]);
  if (hertz > 0 && Number.isFinite(hertz)) return hertz;
  throw lineError(path, line, 'expected the reference frequency, a number above 0 such as 440.0');
}

function parseDegree(line: Line, path: string): number | undefined {
  if (firstWord(line.text).toLowerCase() === 'x') return undefined;
  const degree = wholeNumber(line);
  if (degree === undefined) throw lineError(path, line, 'expected a scale degree, or x for an unmapped key');
  return degree;
}
