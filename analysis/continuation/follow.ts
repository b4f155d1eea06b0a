import { axis, dot, largest, plusScaled, scaled } from '../algebra/vectors.js';
import { findEvents } from './events.js';
import { correct } from './newton.js';
import { type Path, type PathEvent, type PathOptions, type PathPoint, withDefaults } from './path.js';
import { pitconStepper } from './pitcon.js';
import type { Problem } from './problem.js';
import { distance, lengthOf, Station, weightsAlong } from './station.js';
import { seriesStepper } from './stepper.js';
import { Stretch } from './stretch.js';

export type { Path, PathEvent, PathOptions, PathPoint } from './path.js';

/** In scales. */
const FURTHEST = 1e15;

const SINGULAR =
  'The equations are singular: they leave more than one direction free, as a structure with too few supports does.';

const ended = (path: Path, end: Path['end'], stopped?: string): Path =>
  Object.assign(path, { end }, stopped && { stopped });

/**
 * Follows the solutions of a problem from a start, which is first corrected onto them. It does not throw
 * for a path that fails: `end` and `stopped` say why, and the points so far are kept.
 */
export function followPath(problem: Problem, start: ArrayLike<number>, options: PathOptions = {}): Path {
  const settings = withDefaults({
    ...options,
    method: options.method ?? (problem.expand ? 'pade' : 'pitcon'),
  });
  const { mostSteps = 200, samplesPerStep = 1, direction = axis(problem.size + 1, problem.size) } = options;
  const path: Path = { points: [], events: [], steps: [], end: 'steps' };
  const guess = Float64Array.from(start);
  if (!Number.isFinite(largest(problem.residual(guess)))) {
    return ended(path, 'stalled', 'The equations have no finite value at the start.');
  }
  const noise = Math.max(settings.tolerance, 1e-7);
  let station =
    correct(problem, guess, direction, { holding: direction, noise }) ??
    correct(problem, guess, direction, { noise });
  if (!station) {
    if (new Station(problem, guess, direction).isSingular()) return ended(path, 'singular', SINGULAR);
    return ended(path, 'stalled', "Newton's method finds no solution near the start.");
  }
  const first = { point: station.point, tangent: station.tangent };
  path.points.push({ ...first, step: 0, along: 0 });
  const advance = settings.method === 'pitcon' ? pitconStepper(settings) : seriesStepper(settings);

  for (let index = 0; index < mostSteps; index++) {
    if (options.cancelled?.()) return ended(path, 'cancelled', 'Cancelled.');
    if (index === 0 && station.isSingular()) return ended(path, 'singular', SINGULAR);
    const longest =
      options.longestStep ?? 4 * Math.max(lengthOf(problem, station.point), Math.sqrt(guess.length));
    const next = advance(station, longest);
    if (!next) {
      if (station.isSingular()) return ended(path, 'singular', SINGULAR);
      const reason =
        'its steps shrank to nothing, as they do at a corner, a pole or the edge of where the equations hold';
      return ended(path, 'stalled', `The path stalled after ${index} steps: ${reason}.`);
    }
    const stretch = new Stretch(next.step, station, next.end);
    const found = findEvents(stretch, [station, next.end], first, options);
    const last = found.find(({ stop }) => stop);
    const length = last?.along ?? next.step.length;
    const events = found
      .filter(({ along }) => along <= length)
      .map(({ stop: _, ...event }) => ({ ...event, step: index }));
    const samples: PathPoint[] = Array.from(
      { length: samplesPerStep },
      (_, at) => length * ((at + 1) / samplesPerStep),
    )
      .filter((along) => !events.some((event) => event.along === along))
      .map((along) => ({ ...stretch.at(along), step: index, along }));
    path.steps.push({ ...next.step, length });
    path.events.push(...events.filter((event): event is PathEvent => event.kind !== 'closed'));
    path.points.push(...[...samples, ...events].sort((a, b) => a.along - b.along));
    options.onStep?.(path);
    if (last) return ended(path, last.kind === 'closed' ? 'closed' : 'reached');
    station = next.end;
    if (options.until?.(station.point)) return ended(path, 'reached');
    if (lengthOf(problem, station.point) > FURTHEST)
      return ended(path, 'stalled', 'The path runs off to infinity.');
  }
  return ended(path, 'steps', `The path had not ended after ${mostSteps} steps.`);
}

/** Follows the other path through a bifurcation, on one side of the first. Its points start just off the crossing. */
export function switchBranch(
  problem: Problem,
  bifurcation: PathEvent,
  side: 1 | -1,
  options: PathOptions = {},
): Path {
  const { point, mode } = bifurcation;
  if (!mode) throw new TypeError('Only a bifurcation has another branch.');
  // The first path has no share of the mode, so holding some keeps Newton's method from returning to it.
  const direction = weightsAlong(problem, scaled(mode, side));
  for (let offset = 1e-2; offset > 1e-6; offset /= 4) {
    const station = correct(problem, plusScaled(point, side * offset, mode), direction, {
      holding: direction,
    });
    if (!station) continue;
    const chord = plusScaled(station.point, -1, point);
    const straightness =
      dot(weightsAlong(problem, chord), station.tangent) / distance(problem, point, station.point);
    // The other path runs back to the crossing. The first, which also comes this far round a bend, does not.
    if (straightness > 0.99 && lengthOf(problem, chord) < 10 * offset) {
      return followPath(problem, station.point, { firstStep: offset, ...options, direction });
    }
  }
  const stopped = 'No other path was found through the bifurcation.';
  return { points: [], events: [], steps: [], end: 'stalled', stopped };
}
