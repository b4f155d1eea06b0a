import { axis } from '../analysis/algebra/vectors.js';
import { followAllFolds } from '../analysis/continuation/fold-curve.js';
import { followPath as follow, switchBranch } from '../analysis/continuation/follow.js';
import { formulaProblem } from '../analysis/continuation/formula-problem.js';
import { formulasFromText } from '../analysis/continuation/formula-text.js';
import { padeOf } from '../analysis/continuation/pade.js';
import type * as Inner from '../analysis/continuation/path.js';
import type { Problem } from '../analysis/continuation/problem.js';
import { checkPathArguments } from './path-arguments.js';
import type { Path, PathEquations, PathFoldCurve, PathOptions, PathStep, PathValues } from './path-types.js';

export type { Path, PathEquations, PathOptions } from './path-types.js';

const valuesOf = (names: readonly string[], point: Float64Array): PathValues =>
  Object.fromEntries(names.map((name, index) => [name, point[index]]));

function problemIn(
  names: readonly string[],
  { equations, constants = {}, scales = {} }: PathEquations,
): Problem {
  const texts = equations.map((text, index) => [`system.equations[${index}]`, text] as const);
  const sizes = names.map((name) => (Object.hasOwn(scales, name) ? scales[name] : 1));
  return formulaProblem(equations.length, formulasFromText(texts, names, constants), sizes);
}

function describeStep(
  problem: Problem,
  names: readonly string[],
  { method, length, terms }: Inner.Step,
): PathStep {
  const series = Object.fromEntries(names.map((name, index) => [name, terms.map((term) => term[index])]));
  return { method, length, series, poles: terms.length > 3 ? padeOf(problem, terms).poles() : [] };
}

function followBranch(
  problem: Problem,
  start: number[],
  branch: number,
  options: Inner.PathOptions,
): Inner.Path {
  const count = Math.abs(branch);
  let crossings: Inner.PathEvent[] = [];
  const first = follow(problem, start, {
    ...options,
    bifurcations: true,
    onStep(path) {
      crossings = path.events.filter(({ kind }) => kind === 'bifurcation');
      options.onStep?.(path);
    },
    until: () => crossings.length >= count,
  });
  if (crossings.length >= count)
    return switchBranch(problem, crossings[count - 1], branch > 0 ? 1 : -1, options);
  const stopped = `There is no bifurcation ${count} to turn off at: the path has ${crossings.length}.`;
  return { ...first, stopped: [stopped, first.stopped ?? []].flat().join(' ') };
}

/**
 * Follows the solutions of your own equations as a parameter varies, through folds and past bifurcations.
 * A path that fails is returned as far as it went, with `stopped`.
 * @throws InputError for a bad argument, or a formula that cannot be read.
 */
export function followPath(system: PathEquations, options: PathOptions = {}): Path {
  checkPathArguments(system, options);
  const { start, parameter, constants = {} } = system;
  const {
    backwards,
    targets = [],
    limits = [parameter],
    branch,
    expandIn,
    folds,
    onStep,
    ...stepping
  } = options;
  const names = [...Object.keys(start).filter((name) => name !== parameter), parameter];
  const problem = problemIn(names, system);
  const watched = folds && !limits.includes(parameter) ? [...limits, parameter] : limits;
  let cancelled = false;
  const report = (point: PathValues): void => {
    cancelled = onStep?.(point) === false;
  };
  const settings: Inner.PathOptions = {
    ...stepping,
    direction: axis(names.length, problem.size, backwards ? -1 : 1),
    parameter: expandIn === undefined ? undefined : names.indexOf(expandIn),
    targets: targets.map(({ of, value, stop }, index) => {
      const formula = formulasFromText([[`options.targets[${index}].of`, of]], names, constants);
      return {
        of: names.includes(of) ? names.indexOf(of) : (point) => formula.values(point)[0],
        value,
        stop,
        name: of,
      };
    }),
    limits: watched.map((name) => ({ of: names.indexOf(name), name })),
    onStep: ({ points }) => report(valuesOf(names, points[points.length - 1].point)),
    cancelled: () => cancelled,
  };
  const first = names.map((name) => start[name]);
  const path = branch ? followBranch(problem, first, branch, settings) : follow(problem, first, settings);

  function foldCurves({
    constant,
    from,
    to,
    targets: values,
  }: NonNullable<PathOptions['folds']>): PathFoldCurve[] {
    const all = [...names, constant];
    const seeds = path.events.filter(({ kind, name }) => kind === 'limit' && name === parameter);
    const { method, order, tolerance, firstStep, longestStep, mostSteps, samplesPerStep } = stepping;
    return followAllFolds(problemIn(all, system), seeds, constants[constant], {
      ...{ method, order, tolerance, firstStep, longestStep, mostSteps, samplesPerStep },
      range: [from, to],
      targets: values,
      onStep: (point) => report(valuesOf(all, point)),
      cancelled: () => cancelled,
    }).map(({ folds: found, stopped }) => ({
      points: found.map(({ point }) => valuesOf(all, point)),
      events: found.flatMap(({ event, point }) =>
        event && event !== 'edge' ? [{ kind: event, point: valuesOf(all, point) }] : [],
      ),
      ...(stopped && { stopped }),
    }));
  }

  return {
    points: path.points.map(({ point }) => valuesOf(names, point)),
    events: path.events.map(({ kind, name, point }) => ({
      kind,
      ...(kind !== 'bifurcation' && { of: name }),
      point: valuesOf(names, point),
    })),
    steps: path.steps.map((step) => describeStep(problem, names, step)),
    foldCurves: folds ? foldCurves(folds) : [],
    ...(path.stopped && { stopped: path.stopped }),
  };
}
