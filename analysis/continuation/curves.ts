import { combine, plusScaled } from '../algebra/vectors.js';
import type { Curve, Spot } from './path.js';

import { differentiate, sumSeries } from './series.js';

/** Hermite's cubic between two spots, which are a length apart. */
export function cubicBetween(from: Spot, to: Spot, length: number): Curve {
  const ends = [plusScaled(to.point, -1, from.point), from.tangent, to.tangent];
  const cubic = [
    from.point,
    from.tangent,
    combine(ends, [3 / length ** 2, -2 / length, -1 / length]),
    combine(ends, [-2 / length ** 3, 1 / length ** 2, 1 / length ** 2]),
  ];
  const slopes = differentiate(cubic);
  return { length, at: (a) => sumSeries(cubic, a), slope: (a) => sumSeries(slopes, a) };
}

/** Curves end to end. */
export function chain(pieces: readonly Curve[]): Curve {
  const reader = (read: 'at' | 'slope') => (a: number) => {
    let [index, rest] = [0, a];
    while (index < pieces.length - 1 && rest > pieces[index].length) rest -= pieces[index++].length;
    return pieces[index][read](rest);
  };
  return {
    length: pieces.reduce((sum, { length }) => sum + length, 0),
    at: reader('at'),
    slope: reader('slope'),
  };
}
