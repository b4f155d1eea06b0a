// What free and forced curves share: their settings, and the choice of points along them.
import {
  followPath,
  type Path,
  type PathEvent,
  type PathOptions,
  switchBranch,
} from '../continuation/follow.js';
import { correct } from '../continuation/newton.js';
import { weightsAlong } from '../continuation/station.js';
import type { Model, Place } from '../structures/model.js';
import type { Balance } from './balance.js';

export interface TraceOptions {
  /** Counted from 1 among the model's modes: 1. */
  mode?: number;
  /** `usualHarmonics` if left out. */
  harmonics?: readonly number[];
  /** Where amplitudes are read: where the mode is largest if left out. */
  place?: Place;
  /** Across the structure if left out. */
  direction?: Place;
  /** Each of these gets an exact point, marked `listed`, on every part of the curve that has it. */
  amplitudesMetres?: readonly number[];
  hertz?: readonly number[];
  /** Whether to look for points where another curve crosses. */
  branchPoints?: boolean;
  /** Also follows the curve that crosses at this branch point, counted from 1. */
  branch?: number;
  /** `mostSteps` is for each piece of the curve. */
  stepping?: Pick<PathOptions, 'method' | 'order' | 'tolerance' | 'mostSteps'>;
  onProgress?(share: number): void;
  cancelled?(): boolean;
}

export type Mark = '' | 'listed' | 'fold' | 'peak' | 'superharmonic' | 'resonance' | 'branch point';

/** A solution on a path. Its position is the index of a step plus a share of that step. */
export interface Spot {
  position: number;
  point: Float64Array;
  mark: Mark;
  /** At a branch point, the way off the path. */
  way?: Float64Array;
}

export const MOST_STEPS = 400;
/** The gap between points, as a share of the plot. */
const SPACING = 0.03;
const LOOKS = 4;

/** A frame's free motion gets more, for the sake of its resonances; they cost an eighth as much without sines. */
export function usualHarmonics({ odd, degree }: Model, forced = false): number[] {
  if (degree === 1) return [1];
  if (odd) return [1, 3, 5, 7];
  const top = forced || Number.isFinite(degree) ? 6 : 10;
  return Array.from({ length: top + 1 }, (_, harmonic) => harmonic);
}

/** `followPath`, without the branch points that only collocation makes. */
export function trace(balance: Balance, start: Float64Array, options: PathOptions): Path {
  const path = followPath(balance, start, options);
  return { ...path, events: path.events.filter(({ mode }) => !mode || !balance.basis.aliased([mode])) };
}

/** A predictor's step gives only one row, and has no series to warn it of a resonance ahead. */
export const longestStep = (ofSeries: number, { stepping }: TraceOptions): number =>
  stepping?.method === 'pitcon' ? SPACING : ofSeries;

export function pointAt({ steps, points }: Path, position: number): Float64Array {
  if (steps.length === 0) return points[0].point;
  const index = Math.min(Math.floor(position), steps.length - 1);
  return steps[index].at((position - index) * steps[index].length);
}

/** The path's named events, and points evenly spread on a plot whose sides are 1 in `coordinates`. */
export function spotsOn(path: Path, coordinates: (point: Float64Array) => [number, number]): Spot[] {
  if (path.points.length === 0) return [];
  const spots: Spot[] = [{ position: 0, point: path.points[0].point, mark: '' }];
  const ends = new Map(path.points.map(({ step, point }) => [step, point]));
  let travelled = 0;
  path.steps.forEach((step, index) => {
    const looks = Array.from({ length: LOOKS + 1 }, (_, at) =>
      coordinates(pointAt(path, index + at / LOOKS)),
    );
    const length = looks
      .slice(1)
      .reduce((sum, [x, y], at) => sum + Math.hypot(x - looks[at][0], y - looks[at][1]), 0);
    // The formula of a predicted step only resembles the path.
    const count = step.method === 'pitcon' ? 1 : Math.ceil(length / SPACING);
    for (let at = 1; at < count; at++) {
      spots.push({ position: index + at / count, point: pointAt(path, index + at / count), mark: '' });
    }
    travelled += length;
    const events = path.events.filter((event) => event.step === index && markOf(event) !== '');
    for (const event of events) {
      spots.push({
        position: index + event.along / step.length,
        point: event.point,
        mark: markOf(event),
        way: event.mode,
      });
    }
    const end = ends.get(index) as Float64Array;
    const wanted = travelled > SPACING / 4 || index === path.steps.length - 1;
    if (!wanted || events.some(({ along }) => along >= step.length * (1 - 1e-9))) return;
    spots.push({ position: index + 1, point: end, mark: '' });
    travelled = 0;
  });
  return spots.sort((a, b) => a.position - b.position);
}

function markOf({ kind, name }: PathEvent): Mark {
  if (kind === 'bifurcation') return 'branch point';
  return name === 'listed' || name === 'fold' ? name : '';
}

/** Both halves of the curve that crosses at a branch point. */
export function crossingPaths(
  balance: Balance,
  paths: readonly Path[],
  branch: number,
  options: PathOptions,
): Path[] {
  const crossings = paths.flatMap(({ events }) => events.filter(({ kind }) => kind === 'bifurcation'));
  if (branch > crossings.length) {
    const stopped = `There is no branch point ${branch} to turn off at: the curve has ${crossings.length}.`;
    return [{ points: [], events: [], steps: [], end: 'stalled', stopped }];
  }
  const first = switchBranch(balance, crossings[branch - 1], 1, options);
  return first.end === 'closed'
    ? [first]
    : [first, switchBranch(balance, crossings[branch - 1], -1, options)];
}

/** As `pointAt`, but a solution even where the step is only a prediction. */
export function solutionAt(balance: Balance, path: Path, position: number): Float64Array {
  const point = pointAt(path, position);
  if (path.steps[0].method !== 'pitcon') return point;
  return correct(balance, point, weightsAlong(balance, path.points[0].tangent))?.point ?? point;
}
