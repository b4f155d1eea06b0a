import { findMinimum, findRoot } from '../algebra/brent.js';
import { dot, norm, plusScaled } from '../algebra/vectors.js';
import { findBifurcations } from './bifurcations.js';
import { brackets, dips, divisions } from './crossings.js';
import type { Limit, PathEvent, PathOptions, Spot, Target } from './path.js';
import { distance, type Station, weightsAlong, weightsOf } from './station.js';
import type { Located, Stretch } from './stretch.js';

const SCAN_DIVISIONS = 24;

/** Of a step's length. */
const PRECISION = 1e-10;
const BESIDE_END = 1e-3;
/** A slope below this is rounding error: the quantity is constant. */
const FLAT = 1e-11;

type Found = Omit<PathEvent, 'step' | 'kind'> & { kind: PathEvent['kind'] | 'closed'; stop: boolean };
type Measure = (spot: Spot) => number;

function zeros(stretch: Stretch, measure: Measure, noise = 0): number[] {
  const { length } = stretch.step;
  const value = (a: number): number => measure(stretch.at(a));
  const sketched = (a: number): number => measure(stretch.sketch(a));
  const even = divisions(length, SCAN_DIVISIONS);
  const scan = [0, BESIDE_END * length, ...even.slice(1, -1), (1 - BESIDE_END) * length, length];
  // Beside a fold, a value can be passed twice within one division.
  const turns = dips(scan, sketched, noise).map(({ bracket, sign }) =>
    findMinimum((a) => sign * value(a), ...bracket, 1e-6 * length),
  );
  const thorough = stretch.faithful || turns.length > 0 || brackets(even, sketched, noise).length > 1;
  const places = [...(thorough ? even : [0, length]), ...turns].sort((a, b) => a - b);
  return brackets(places, value, noise).map((bracket) => findRoot(value, ...bracket, PRECISION * length));
}

/** Moves a zero from the step's formula onto the path, by the secant method. */
function polish(stretch: Stretch, measure: Measure, along: number): Located {
  const { length } = stretch.step;
  const nudge = (along < length / 2 ? 1e-3 : -1e-3) * length;
  const slope = (measure(stretch.sketch(along + nudge)) - measure(stretch.sketch(along))) / nudge;
  let best = along;
  for (let pass = 0; pass < 3 && stretch.faithful; pass++) {
    const miss = measure(stretch.corrected(best));
    const move = Math.abs(miss / slope);
    if (!(move > PRECISION * length && move < 0.01 * length)) break;
    const next = best - miss / slope;
    if (!(Math.abs(measure(stretch.corrected(next))) < Math.abs(miss))) break;
    best = next;
  }
  return { ...stretch.corrected(best), along };
}

function findTargets(stretch: Stretch, { of, value, rough }: Target): Located[] {
  const reading = typeof of === 'function' ? of : weightsOf(stretch.problem, of);
  const measure: Measure = ({ point }) =>
    (typeof reading === 'function' ? reading(point) : dot(reading, point)) - value;
  return zeros(stretch, measure).map((along) => {
    if (rough) return { ...stretch.at(along), along };
    if (typeof reading === 'function') return polish(stretch, measure, along);
    const spot = stretch.at(along);
    const point = plusScaled(spot.point, -measure(spot) / dot(reading, spot.tangent), spot.tangent);
    const settled = stretch.settle({ ...spot, point }, reading);
    if (settled && typeof of === 'number') settled.point[of] = value;
    return { ...(settled ?? spot), along };
  });
}

function findLimits(stretch: Stretch, { of }: Limit): Located[] {
  const { problem } = stretch;
  const weights = weightsOf(problem, of);
  const size = norm(weights.map((weight, index) => weight * problem.scales[index]));
  const measure: Measure = ({ tangent }) => dot(weights, tangent) / size;
  return zeros(stretch, measure, FLAT).map((along) => polish(stretch, measure, along));
}

function findReturns(stretch: Stretch, start: Spot): Located[] {
  const { problem } = stretch;
  const weights = weightsAlong(problem, start.tangent);
  const measure: Measure = ({ point }) => dot(weights, plusScaled(point, -1, start.point));
  const near = divisions(stretch.step.length, 4).some(
    (a) => distance(problem, stretch.sketch(a).point, start.point) < stretch.chord,
  );
  return (near ? zeros(stretch, measure) : [])
    .filter((along) => {
      const { point, tangent } = stretch.at(along);
      return dot(weights, tangent) > 0.99 && distance(problem, point, start.point) < 1e-4 * stretch.chord;
    })
    .map((along) => ({ ...start, along }));
}

/** All that happens within a step, in order. `ends` are its two stations, and `start` is where the path began. */
export function findEvents(
  stretch: Stretch,
  ends: readonly Station[],
  start: Spot,
  options: PathOptions,
): Found[] {
  const found: Found[] = [];
  const add = (
    kind: Found['kind'],
    index: number,
    located: Located[],
    stop = false,
    name: string = kind,
  ): void => {
    for (const one of located) found.push({ ...one, kind, index, name, stop });
  };
  for (const [index, target] of (options.targets ?? []).entries()) {
    add('target', index, findTargets(stretch, target), target.stop, target.name);
  }
  for (const [index, limit] of (options.limits ?? []).entries()) {
    add('limit', index, findLimits(stretch, limit), limit.stop, limit.name);
  }
  if (options.bifurcations)
    add('bifurcation', 0, findBifurcations(stretch, ends), options.bifurcations === 'stop');
  add('closed', 0, findReturns(stretch, start), true);
  // What happens at the very start is no news.
  const earliest = ends[0].point === start.point ? 1e-8 * stretch.step.length : -1;
  return found
    .filter(({ along }) => along > earliest)
    .sort((a, b) => a.along - b.along || Number(a.stop) - Number(b.stop));
}
