import { findRoot } from '../algebra/brent.js';
import { addScaled, dot, joined, norm, patternless, plusScaled } from '../algebra/vectors.js';
import type { Limit, PathEvent, PathOptions, Target } from './path.js';
import type { Problem } from './problem.js';
import { distance, lengthOf, Station, unit, weightsAlong, weightsOf } from './station.js';
import type { Spot, Stretch } from './stretch.js';

const SCAN_DIVISIONS = 24;
const BIFURCATION_DIVISIONS = 3;
/** Of a step's length. */
const PRECISION = 1e-10;
/** A slope below this is rounding error: the quantity is constant. */
const FLAT = 1e-11;

export type Found = Omit<PathEvent, 'step'> & { stop: boolean };
type Located = Spot & { along: number; mode?: Float64Array };
type Measure = (spot: Spot) => number;

/** The divisions within which a function changes sign. A zero counts at the end of one, not at its start. */
function brackets(places: number[], value: (a: number) => number, noise = 0): [number, number][] {
  const values = places.map(value);
  return places.slice(1).flatMap((place, index) => {
    const [before, after] = [values[index], values[index + 1]];
    const crosses = (before < 0 && after >= 0) || (before > 0 && after <= 0);
    return crosses && Math.abs(after - before) > noise ? [[places[index], place] as [number, number]] : [];
  });
}

function zeros(stretch: Stretch, measure: Measure, noise = 0): number[] {
  const value = (a: number): number => measure(stretch.at(a));
  const places = stretch.divisions(SCAN_DIVISIONS);
  let found = brackets(places, (a) => measure(stretch.sketch(a)), noise);
  if (!stretch.faithful) found = brackets(found.length > 1 ? places : stretch.divisions(1), value, noise);
  return found.map(([from, to]) => findRoot(value, from, to, PRECISION * stretch.step.length));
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

function findTargets(stretch: Stretch, { of, value }: Target): Located[] {
  if (typeof of === 'function') {
    const measure: Measure = ({ point }) => of(point) - value;
    return zeros(stretch, measure).map((along) => polish(stretch, measure, along));
  }
  const weights = weightsOf(stretch.problem, of);
  const measure: Measure = ({ point }) => dot(weights, point) - value;
  return zeros(stretch, measure).map((along) => {
    const spot = stretch.at(along);
    const point = plusScaled(spot.point, -measure(spot) / dot(weights, spot.tangent), spot.tangent);
    const settled = stretch.settle({ ...spot, point }, weights);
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

/**
 * The determinant of the Jacobian closed by the tangent changes sign at a bifurcation and not at a fold
 * (Rheinboldt and Burkardt 1983, 3.4-3.5). The stiffness against a fixed load makes that sign continuous.
 */
function findBifurcations(stretch: Stretch, ends: readonly Station[]): Located[] {
  const { problem, step } = stretch;
  const load = joined(patternless(problem.size), 0);
  const known = new Map<number, { stiffness: number; mode: Float64Array }>();
  const probe = (a: number): { stiffness: number; mode: Float64Array } => {
    let result = known.get(a);
    if (result) return result;
    const { point } = stretch.at(a);
    const row = weightsAlong(problem, stretch.sketch(a).tangent);
    const factors = (ends.find((end) => end.point === point) ?? new Station(problem, point, row)).closedBy(
      row,
    );
    const mode = factors.solve(load);
    result = { stiffness: factors.sign / lengthOf(problem, mode), mode };
    known.set(a, result);
    return result;
  };
  const stiffness = (a: number): number => probe(a).stiffness;
  return brackets(stretch.divisions(BIFURCATION_DIVISIONS), stiffness).flatMap(([from, to]) => {
    const along = findRoot(stiffness, from, to, 10 * PRECISION * step.length);
    // A fold hit exactly has no sign either, but is not soft.
    const softness = (a: number): number => lengthOf(problem, probe(a).mode);
    if (softness(along) < 2 * Math.min(softness(from), softness(to))) return [];
    const { tangent } = stretch.sketch(along);
    const { mode } = probe(along);
    addScaled(mode, -dot(weightsAlong(problem, tangent), mode), tangent);
    return [{ point: stretch.at(along).point, tangent, along, mode: unit(problem, mode) }];
  });
}

function findReturns(stretch: Stretch, problem: Problem, start: Spot): Located[] {
  const weights = weightsAlong(problem, start.tangent);
  const measure: Measure = ({ point }) => dot(weights, plusScaled(point, -1, start.point));
  const near = stretch
    .divisions(4)
    .some((a) => distance(problem, stretch.sketch(a).point, start.point) < stretch.chord);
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
  add('closed', 0, findReturns(stretch, stretch.problem, start), true);
  return found.sort((a, b) => a.along - b.along || Number(a.stop) - Number(b.stop));
}
