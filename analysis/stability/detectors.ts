// Three ways to find where a path's Jacobian is singular (Tri, Zahrouni and Potier-Ferry 2014, §III).
import { findRoot } from '../algebra/brent.js';
import { axis } from '../algebra/vectors.js';
import { correct } from '../continuation/newton.js';
import { padeOf } from '../continuation/pade.js';
import { type Path, type PathOptions, type Step, withDefaults } from '../continuation/path.js';
import type { Problem } from '../continuation/problem.js';
import { seriesStep, sumSeries } from '../continuation/series.js';
import { distance, lengthOf, weightsAlong } from '../continuation/station.js';
import { steadyIndicator } from './steady-indicator.js';

/** Steps have gathered where one is under this share of the longest on either side of it. */
const GATHERED = 0.05;
const SCAN_POINTS = 32;

/** The middle of the shortest step wherever steps gather, as they do beside a slightly imperfect bifurcation. */
export function stepAccumulations(problem: Problem, { steps }: Path): Float64Array[] {
  const chords = steps.map((step) => distance(problem, step.at(0), step.at(step.length)));
  /** Whether the steps grow long in one direction before any is shorter. */
  const opensOut = (index: number, direction: number): boolean => {
    for (let other = index + direction; chords[other] >= chords[index]; other += direction)
      if (GATHERED * chords[other] > chords[index]) return true;
    return false;
  };
  return steps
    .filter((_, index) => opensOut(index, -1) && opensOut(index, 1))
    .map((step) => step.at(step.length / 2));
}

/** The parameter at the first real pole of a step's fractions. A fold in arc length leaves none. */
export function parameterAtPole(problem: Problem, { terms }: Step): number | undefined {
  const pole = padeOf(problem, terms).firstRealPole();
  return Number.isFinite(pole) ? sumSeries(terms, pole)[problem.size] : undefined;
}

/** The first place up to `length` where a function changes sign through zero, and not through a pole. */
export function firstZero(value: (a: number) => number, length: number): number | undefined {
  for (let point = 0; point < SCAN_POINTS; point++) {
    const [from, to] = [(length * point) / SCAN_POINTS, (length * (point + 1)) / SCAN_POINTS];
    const [before, after] = [value(from), value(to)];
    if (before > 0 === after > 0) continue;
    const root = findRoot(value, from, to);
    if (Math.abs(value(root)) < 1e-3 * Math.abs(after - before)) return root;
  }
  return undefined;
}

interface IndicatorSearch {
  /** The first fold or bifurcation, unless the parameter reached its end or the path failed before one. */
  singular?: Float64Array;
  /** The indicator on the way, each step's carrying on from the last. */
  parameters: number[];
  values: number[];
}

/** Raises the parameter towards `end` until the indicator vanishes. One factoring a step serves both series. */
export function seekSingularPoint(
  problem: Problem,
  start: Float64Array,
  end: number,
  options: Pick<PathOptions, 'order' | 'tolerance' | 'mostSteps'> = {},
): IndicatorSearch {
  const { size, scales } = problem;
  const settings = withDefaults(options);
  const search: IndicatorSearch = { parameters: [start[size]], values: [1] };
  const rising = axis(size + 1, size);
  let station = correct(problem, start, rising, { holding: rising });
  for (let steps = 0; station && station.point[size] < end && steps < (options.mostSteps ?? 200); steps++) {
    const longest = lengthOf(problem, station.point) + (end - start[size]) / scales[size];
    const step = seriesStep(station, settings, longest);
    const indicator = steadyIndicator(station, step.terms, step.length);
    const length = Math.min(step.length, indicator.reach(settings.tolerance));
    const zero = firstZero(indicator.series, length);
    const carried = search.values[search.values.length - 1];
    for (let point = 1; point <= SCAN_POINTS / 4; point++) {
      const a = (4 * (zero ?? length) * point) / SCAN_POINTS;
      search.parameters.push(step.at(a)[size]);
      search.values.push(carried * indicator.series(a));
    }
    if (zero !== undefined)
      return step.at(zero)[size] > end ? search : { ...search, singular: step.at(zero) };
    station = correct(problem, step.at(length), weightsAlong(problem, step.slope(length)), {
      above: 10 * settings.tolerance,
    });
  }
  return search;
}
