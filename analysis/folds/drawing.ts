import { cubicBetween } from '../continuation/curves.js';
import type { Fold, FoldCurve } from '../continuation/fold-curve.js';
import { byStability } from '../plots/branches.js';
import type { Series } from '../plots/plot.js';

/** A fold as a row of a report. */
export interface Drawn {
  fold: Fold;
  /** Counted from 1. */
  curve: number;
  /** What happens at it. */
  label: string;
  stable: boolean;
}

/** Rows from each step of a series, which gives them for nothing. */
export const SERIES_SAMPLES = 4;
const POINTS_BETWEEN = 4;
const SAME_CUSP = 1e-4;
const MOST_TOLD = 4;

/** A cusp belongs to both of the lines that meet there. */
function runsOf(rows: readonly Drawn[]): Drawn[][] {
  const runs: Drawn[][] = [];
  for (const [at, row] of rows.entries()) {
    if (rows[at - 1]?.curve !== row.curve) runs.push([]);
    runs[runs.length - 1].push(row);
    if (row.fold.event === 'cusp') runs.push([row]);
  }
  return runs.filter((run) => run.length > 1);
}

/** Lines through the folds, joined by cubics and dashed where unstable, with a mark at each cusp. */
export function foldSeries(
  rows: readonly Drawn[],
  x: (point: Float64Array) => number,
  y: (point: Float64Array) => number,
): Series[] {
  const lines = runsOf(rows).flatMap((run) => {
    const spots = run.slice(1).flatMap((row, at) => {
      const cubic = cubicBetween(run[at].fold, row.fold, Math.abs(row.fold.length - run[at].fold.length));
      const between = Array.from(
        { length: POINTS_BETWEEN },
        (_, share) => (cubic.length * share) / POINTS_BETWEEN,
      );
      return between.map((a) => ({
        point: cubic.at(a),
        stable: (a < cubic.length / 2 ? run[at] : row).stable,
      }));
    });
    const last = run[run.length - 1];
    spots.push({ point: last.fold.point, stable: last.stable });
    const { label } = run.find(({ fold }) => fold.event !== 'cusp') ?? last;
    const points = spots.map(({ point }) => point);
    return byStability(
      label[0].toUpperCase() + label.slice(1),
      points.map(x),
      points.map(y),
      spots.map(({ stable }) => stable),
    );
  });
  const cusps = cuspsOf(rows).map(({ point }) => point);
  return cusps.length > 0
    ? [...lines, { label: 'Cusp', x: cusps.map(x), y: cusps.map(y), style: 'points' }]
    : lines;
}

export const eventOf = ({ event }: Fold): string =>
  event === 'target' ? 'listed' : event === 'edge' ? '' : (event ?? '');

/** Each cusp, and the side of its second parameter on which its two folds are gone. */
export function cuspsOf(rows: readonly Drawn[]): { point: Float64Array; side: 'below' | 'above' }[] {
  let previous = Number.NaN;
  return rows.flatMap(({ fold: { event, point } }, at) => {
    const last = point.length - 1;
    // A curve that stalls at a cusp finds it again and again.
    if (event !== 'cusp' || Math.abs(point[last] / previous - 1) < SAME_CUSP) return [];
    previous = point[last];
    return [
      { point, side: (rows[at - 1] ?? rows[at + 1]).fold.point[last] > point[last] ? 'below' : 'above' },
    ];
  });
}

/** The first few, as part of a sentence. */
export function listOf(phrases: readonly string[]): string {
  const more = phrases.length - MOST_TOLD;
  return [...phrases.slice(0, MOST_TOLD), ...(more > 0 ? [`at ${more} more in the rows`] : [])].join(
    ', and ',
  );
}

export function firstStop(curves: readonly FoldCurve[]): string | undefined {
  const at = curves.findIndex(({ stopped }) => stopped);
  const stopped = curves[at]?.stopped;
  return !stopped || stopped === 'Cancelled.'
    ? stopped
    : `Piece ${at + 1} of ${curves.length} is unfinished. ${stopped}`;
}
