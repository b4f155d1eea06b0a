// The steady motion under a sinusoidal load, against the load's frequency.
import { axis, joined, largest } from '../algebra/vectors.js';
import type { Path, PathOptions } from '../continuation/follow.js';
import type { Target } from '../continuation/path.js';
import { distance, lengthOf } from '../continuation/station.js';
import type { Model, Place } from '../structures/model.js';
import type { Balance, Damping } from './balance.js';
import { forcedBalance, fromGuess, fromRest } from './forced-start.js';
import { viewpointOf } from './free-start.js';
import { type Motion, motionOf, type Partner, partnersOf, peakOf } from './measures.js';
import { withPeaks } from './peaks.js';
import {
  crossingPaths,
  longestStep,
  type Mark,
  MOST_STEPS,
  spotsOn,
  type TraceOptions,
  trace,
  usualHarmonics,
} from './tracing.js';

interface ResponseOptions extends TraceOptions {
  /** Its amplitude on each unknown. It varies as the cosine of the phase. */
  load: Float64Array;
  damping?: Damping;
  fromHertz: number;
  toHertz: number;
}

interface ResponsePoint extends Motion {
  /** Counted from 1. The range's ends can cut the curve into pieces. */
  piece: number;
  /** Whether it lies on the curve that crosses at `branch`. */
  turnedOff: boolean;
  mark: Mark;
  /** The mode that resonates at a superharmonic, or that the crossing curve brings in at a branch point. */
  partner?: Partner;
}

interface Response {
  linearHertz: number;
  place: Place;
  /** In order along each piece. */
  points: ResponsePoint[];
  /** Its `withLevel` and the paths' `limit` events are the start of a curve of folds. */
  balance: Balance;
  paths: Path[];
  /** Why it ended early. */
  stopped?: string;
}

/** In the balance's scales. A longer step could pass a small resonance unseen. */
const LONGEST_STEP = 0.3;
/** Undamped, each resonance leads out of the range, so the curve is sought afresh at this many frequencies. */
const UNDAMPED_STARTS = 7;
/** Of the model's scales. */
const LARGEST_MOTION = 30;
const SAME_POINT = 1e-4;

const at = (radians: number, point: Float64Array): boolean =>
  Math.abs(point[point.length - 1] / radians - 1) < 1e-9;

/** Where the paths start or cross a frequency from which a path may start. */
const crossingsOf = (paths: readonly Path[], radians: number): Float64Array[] =>
  paths
    .flatMap(({ points, events }) => [
      ...points.slice(0, 1),
      ...events.filter(({ name }) => name === 'start'),
    ])
    .map(({ point }) => point)
    .filter((point) => at(radians, point));

/** Throws `InputError` for a structure that is loose or too large, or a load that moves nothing. */
export function followResponse(model: Model, options: ResponseOptions): Response {
  const { amplitudesMetres = [], hertz = [], branch, cancelled } = options;
  const view = viewpointOf(model, {
    ...options,
    harmonics: options.harmonics ?? usualHarmonics(model, true),
  });
  const balance = forcedBalance(model, view, options.load, options.damping);
  const { basis, size } = balance;
  const [low, high] = [options.fromHertz, options.toHertz]
    .map((value) => 2 * Math.PI * value)
    .sort((a, b) => a - b);
  const amplitude = (point: Float64Array): number => peakOf(basis, basis.read(point, view.probe));
  const listed = [...new Set(hertz)].map((value) => 2 * Math.PI * value);
  const spread = Array.from(
    { length: UNDAMPED_STARTS },
    (_, index) => low + ((high - low) * (index + 1)) / (UNDAMPED_STARTS + 1),
  );
  const inner = basis.sines
    ? []
    : [...listed, ...spread].filter((radians) => radians > low && radians < high);
  const starts = [low, high, ...inner];
  const reach = (point: Float64Array): number =>
    largest(
      point
        .subarray(0, size)
        .map((value, index) => value / model.scales[Math.floor(index / basis.terms.length)]),
    );
  const targets: Target[] = [
    ...listed.map((value) => ({ of: size, value, name: 'listed' })),
    ...[...new Set(amplitudesMetres)].map((value) => ({ of: amplitude, value, name: 'listed' })),
    ...starts.map((value, index) => ({ of: size, value, name: 'start', stop: index < 2 })),
  ];
  const stepping: PathOptions = { mostSteps: MOST_STEPS, ...options.stepping, cancelled };
  let furthest = 0;
  const settings: PathOptions = {
    ...stepping,
    longestStep: longestStep(LONGEST_STEP, options),
    targets,
    limits: [{ of: size, name: 'fold' }],
    bifurcations: options.branchPoints || branch !== undefined,
    until: (point) => point[size] < low || point[size] > high || reach(point) > LARGEST_MOTION,
    onStep({ points }) {
      furthest = Math.max(furthest, (points[points.length - 1].point[size] - low) / (high - low));
      options.onProgress?.(Math.min(furthest, 1));
    },
  };

  // The overtones' tongues can lead an undamped curve away, so that of the fundamental alone shows the way on.
  const lowest = view.harmonics.filter((harmonic) => harmonic <= 2);
  const plain =
    basis.sines || lowest.length === view.harmonics.length
      ? undefined
      : followResponse(model, {
          load: options.load,
          mode: options.mode,
          fromHertz: options.fromHertz,
          toHertz: options.toHertz,
          hertz,
          harmonics: lowest,
          cancelled,
        });
  const paths: Path[] = [];
  /** Those that set out the other way from the start of the one before. */
  const seconds = new Set<Path>();
  const failures: string[] = [];
  for (const radians of starts) {
    const rested = fromRest(balance, radians, stepping);
    if (typeof rested === 'string' && crossingsOf(paths, radians).length === 0) failures.push(rested);
    const guessed = plain
      ? crossingsOf(plain.paths, radians).map((point) => fromGuess(balance, plain.balance, point))
      : [];
    for (const start of [rested, ...guessed]) {
      if (!(start instanceof Float64Array)) continue;
      const own = lengthOf(balance, joined(start.subarray(0, size), 0));
      if (crossingsOf(paths, radians).some((point) => distance(balance, point, start) <= SAME_POINT * own))
        continue;
      for (const way of [...(radians < high ? [1] : []), ...(radians > low ? [-1] : [])]) {
        const path = trace(balance, start, { ...settings, direction: axis(size + 1, size, way) });
        if (way < 0 && radians < high) seconds.add(path);
        paths.push(path);
        if (path.end === 'closed') break;
      }
    }
  }
  const ownCount = paths.length;
  if (branch !== undefined) paths.push(...crossingPaths(balance, paths, branch, settings));

  const tallest = Math.max(
    ...paths.flatMap(({ points }) => points.map(({ point }) => amplitude(point))),
    Number.MIN_VALUE,
  );
  const coordinates = (point: Float64Array): [number, number] => [
    point[size] / (high - low),
    amplitude(point) / tallest,
  ];
  const points = paths.flatMap((path, index) =>
    withPeaks(balance, view, path, spotsOn(path, coordinates)).map(
      ({ point, mark, way, partner, position }): ResponsePoint => ({
        ...motionOf(balance, view.probe, point),
        piece: index + 1,
        turnedOff: index >= ownCount,
        mark:
          position === 0 && !seconds.has(path) && listed.some((radians) => at(radians, point))
            ? 'listed'
            : mark,
        partner: way ? partnersOf(balance, view.modes, way)[0] : partner,
      }),
    ),
  );
  return {
    linearHertz: view.own.radiansPerSecond / (2 * Math.PI),
    place: view.place,
    points,
    balance,
    paths,
    stopped: paths.find(({ stopped }) => stopped)?.stopped ?? failures[0],
  };
}
