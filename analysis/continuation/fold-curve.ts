import { axis, joined, scaled } from '../algebra/vectors.js';
import { atSecond, foldProblem, splitFold } from './fold-problem.js';
import { followPath } from './follow.js';
import type { Path, PathOptions, Spot } from './path.js';
import type { TwoParameterProblem } from './problem.js';
import { expandPath } from './series.js';
import { distance, Station, unit } from './station.js';

/** In scales: two folds this close at one value of the second parameter are one. */
const SAME = 1e-4;
/** At a cusp both parameters stand still: their speed along the curve is under this. */
const STILL = 1e-4;

export interface Fold {
  /** The problem's unknowns, its parameter and its second parameter. */
  point: Float64Array;
  /** Of unit length. */
  nullVector: Float64Array;
  /** How far along the curve it lies, and the rate of change of the point with that. */
  length: number;
  tangent: Float64Array;
  /**
   * Two folds meet and vanish at a `cusp`. At a `turn` only the second parameter has a limit: paths join or
   * part there. A `target` is one of the values asked for, and an `edge` an end of the range.
   */
  event?: 'cusp' | 'turn' | 'target' | 'edge';
}

export interface FoldCurve {
  /** In order along the curve. */
  folds: Fold[];

  /** Why it ended within the range, unless it closed on itself. */
  stopped?: string;
}

interface FoldOptions
  extends Pick<
    PathOptions,
    | 'method'
    | 'order'
    | 'tolerance'
    | 'firstStep'
    | 'longestStep'
    | 'mostSteps'
    | 'samplesPerStep'
    | 'cancelled'
  > {
  /** Of the second parameter. */
  range: readonly [least: number, most: number];
  /** Values of the second parameter at which to give the folds exactly. */
  targets?: readonly number[];
  /** Ends one side of the curve after the first step at whose end this holds. */
  until?(point: Float64Array): boolean;
  /** Called after each step, with the point it reached. */
  onStep?(point: Float64Array): void;
}

/**
 * Follows a fold both ways as the second parameter varies (Baguet and Cochelin 2000, section 3).
 * @param fold A limit of the parameter, on the path of `atSecond(family, second)`.
 */
function followFolds(
  family: TwoParameterProblem,
  fold: Spot,
  second: number,
  options: FoldOptions,
): FoldCurve {
  const { size, scales } = family;
  const { range, targets = [], until, onStep, ...stepping } = options;
  const shape = unit(family, fold.tangent.subarray(0, size));
  const problem = foldProblem(family, joined(fold.point, second), shape);
  const start = joined(fold.point.subarray(0, size), shape, fold.point[size], second);
  const last = problem.size;
  const values = [...new Set([...targets, ...range])];

  function describe({ points, events }: Path, way: number): Fold[] {
    let length = 0;
    return points.map((spot, at) => {
      length += way * distance(problem, points[Math.max(at - 1, 0)].point, spot.point);
      const { point, shape: nullVector } = splitFold(spot.point);
      const fold: Fold = { point, nullVector, length, tangent: scaled(splitFold(spot.tangent).point, way) };
      const found = events.find((event) => event === spot);
      if (at === 0) point[size + 1] = second;
      if (at === 0 && targets.includes(second)) fold.event = 'target';
      if (found?.kind === 'limit')
        fold.event = Math.abs(spot.tangent[last - 1]) < STILL * scales[size] ? 'cusp' : 'turn';
      if (found?.kind !== 'target') return fold;
      point[size + 1] = values[found.index];
      return { ...fold, event: targets.includes(values[found.index]) ? 'target' : 'edge' };
    });
  }
  const follow = (way: number): Path =>
    followPath(problem, start, {
      ...stepping,
      direction: axis(last + 1, last, way),
      targets: values.map((value) => ({ of: last, value, stop: range.includes(value) })),
      limits: [{ of: last }],
      until: until && ((point) => until(splitFold(point).point)),
      onStep: ({ points }) => onStep?.(splitFold(points[points.length - 1].point).point),
    });

  const ways = [-1, 1].filter((way) => (way < 0 ? second > range[0] : second < range[1]));
  let folds: Fold[] = [];
  let stopped: string | undefined;
  for (const way of ways) {
    const path = follow(way);
    const side = describe(path, way);
    folds = way < 0 ? side.reverse() : [...folds, ...side.slice(folds.length > 0 ? 1 : 0)];
    stopped ??= path.stopped;
    if (path.end === 'closed' || path.end === 'cancelled') break;
  }
  return { folds, stopped };
}

/** The curves through several folds of one path, each curve once. */
export function followAllFolds(
  family: TwoParameterProblem,
  folds: readonly Spot[],
  second: number,
  options: FoldOptions,
): FoldCurve[] {
  const { targets = [] } = options;
  const curves: FoldCurve[] = [];
  for (const fold of folds) {
    const own = joined(fold.point, second);
    const known = curves.some((curve) =>
      curve.folds.some(({ point }) => distance(family, point, own) < SAME),
    );
    if (known || options.cancelled?.()) continue;
    const curve = followFolds(family, fold, second, {
      ...options,
      targets: [...new Set([...targets, second])],
    });
    for (const one of curve.folds) {
      if (one.event === 'target' && !targets.includes(one.point[family.size + 1])) one.event = undefined;
    }
    curves.push(curve);
  }
  return curves;
}

/**
 * Whether the parameter is greatest at each fold, and not least, for a problem that can `expand`. That changes
 * only at a cusp, so it is found once between each two, where it is clearest.
 */
export function peaksOf(family: TwoParameterProblem, { folds }: FoldCurve): boolean[] {
  const peaks: boolean[] = [];
  for (const [at, { event }] of folds.entries()) {
    if (event !== 'cusp' && at < folds.length - 1) continue;
    const { point } = folds[Math.floor((peaks.length + at) / 2)];
    const problem = atSecond(family, point[family.size + 1]);
    const { terms } = expandPath(new Station(problem, point.slice(0, -1), problem.scales), 2);
    while (peaks.length <= at) peaks.push(terms[2][family.size] < 0);
  }
  return peaks;
}
