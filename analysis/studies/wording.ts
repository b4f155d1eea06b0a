// How every study writes its figures, places and lists.
import type { Place } from '../structures/model.js';

export const MILLIMETRES = 1000;
export const LOAD_COLUMNS = { N: 'newtons', Pa: 'pascals', 'N m': 'newtonMetres' };
/** The most lines of one kind in a summary. The rows hold the rest. */
const MOST_LINES = 12;

export const figure = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));
export const centsAbove = (hertz: number, fromHertz: number): number => 1200 * Math.log2(hertz / fromHertz);
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
export const placeText = (place: Place): string =>
  `[${place.map((value) => Number(value.toFixed(6))).join(', ')}] m`;

export function atMost(lines: string[]): string[] {
  if (lines.length <= MOST_LINES) return lines;
  return [
    ...lines.slice(0, MOST_LINES - 1),
    `The rows hold ${lines.length - MOST_LINES + 1} more like these.`,
  ];
}
