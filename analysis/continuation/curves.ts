import { combine, plusScaled } from '../algebra/vectors.js';
import type { Curve, Spot } from './path.js';
import type { Problem } from './problem.js';
import { differentiate, sumSeries } from './series.js';
import { distance } from './station.js';

/** Hermite's cubic between two spots, as long as their chord. */
export function cubicBetween(problem: Problem, from: Spot, to: Spot): Curve {
  const length = distance(problem, from.point, to.point);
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
