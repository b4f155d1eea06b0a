// The steady motion under a sinusoidal load, against the load's frequency.
import { InputError } from '../../host-bridge/input-error.js';
import { factorise } from '../algebra/lu.js';
import { axis, dot, joined, largest, scaled } from '../algebra/vectors.js';
import { followPath, type Path, type PathOptions } from '../continuation/follow.js';
import type { Target } from '../continuation/path.js';
import { distance, lengthOf } from '../continuation/station.js';
import type { Model, Place } from '../structures/model.js';
import { Balance, type Damping } from './balance.js';
import { type Viewpoint, viewpointOf } from './free-start.js';
import { type Motion, motionOf, type Partner, partnersOf, peakOf } from './measures.js';
import { withPeaks } from './peaks.js';
import { timesEachTerm } from './term-operators.js';
import {
  crossingPaths,
  type Mark,
  MOST_STEPS,
  spotsOn,
  type TraceOptions,
  trace,
  usualHarmonics,
} from './tracing.js';

export interface ResponseOptions extends TraceOptions {
  /** Its amplitude on each unknown. It varies as the cosine of the phase. */
  load: Float64Array;
  damping?: Damping;
  fromHertz: number;
  toHertz: number;
}

export interface ResponsePoint extends Motion {
  /** Counted from 1. The range's ends can cut the curve into pieces. */
  piece: number;
  /** Whether it lies on the curve that crosses at `branch`. */
  turnedOff: boolean;
  mark: Mark;
  /** The mode that resonates at a superharmonic, or that the crossing curve brings in at a branch point. */
  partner?: Partner;
}

export interface Response {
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

/** Resonance is taken to magnify the static deflection by no more than this, in choosing scales. */
const MOST_GAIN = 30;
/** In the balance's scales. A longer step could pass a small resonance unseen. */
const LONGEST_STEP = 0.3;
/** Undamped, each resonance leads out of the range, so the curve is sought afresh at this many frequencies. */
const UNDAMPED_STARTS = 7;
/** Of the model's scales. */
const LARGEST_MOTION = 30;
const SAME_POINT = 1e-4;

function forcedBalance(model: Model, { own, harmonics }: Viewpoint, options: ResponseOptions): Balance {
  const { load, damping = {} } = options;
  if (!(largest(load) > 0)) throw new InputError('its load moves nothing: it is zero, or acts on a support');
  const { shape, radiansPerSecond } = own;
  const lossOf = (matrix: Damping['viscous']): number =>
    matrix ? dot(shape, timesEachTerm(matrix, shape)) : 0;
  const loss =
    lossOf(damping.viscous) / radiansPerSecond + lossOf(damping.frequencyScaled) / radiansPerSecond ** 2;
  const bent = factorise(model.tangent(new Float64Array(model.size))).solve(load);
  const scaleShare = largest(bent.map((value, at) => value / model.scales[at]));
  const displacement = scaled(bent, Math.min(Math.max(1 / loss, 1), MOST_GAIN, 2 / scaleShare));
  return new Balance(model, { harmonics, load, damping, typical: { displacement, radiansPerSecond } });
}

/** The motion that the load leads to as it grows from nothing. */
function fromRest(balance: Balance, radians: number, options: PathOptions): Float64Array | string {
  const { size } = balance;
  const targets = [{ of: size, value: 1, stop: true }];
  // An undamped mode driven at just its own pitch has no small motion to start from.
  const detuned = balance.basis.sines ? radians : radians * (1 + 1e-7);
  const path = followPath(balance.atFrequency(detuned), new Float64Array(size + 1), { ...options, targets });
  if (path.end === 'reached') return joined(path.events[0].point.subarray(0, size), radians);
  if (path.end === 'cancelled') return 'Cancelled.';
  return `No steady motion was found at ${Number((radians / (2 * Math.PI)).toPrecision(5))} Hz. ${path.stopped ?? ''}`.trim();
}

/** Throws `InputError` for a structure that is loose or too large, or a load that moves nothing. */
export function followResponse(model: Model, options: ResponseOptions): Response {
  const { amplitudesMetres = [], hertz = [], branch, cancelled } = options;
  const view = viewpointOf(model, {
    ...options,
    harmonics: options.harmonics ?? usualHarmonics(model, true),
  });
  const balance = forcedBalance(model, view, options);
  const { basis, size } = balance;
  const [low, high] = [options.fromHertz, options.toHertz]
    .map((value) => 2 * Math.PI * value)
    .sort((a, b) => a - b);
  const amplitude = (point: Float64Array): number => peakOf(basis, basis.read(point, view.probe));
  const inner = basis.sines ? 0 : UNDAMPED_STARTS;
  const starts = [
    low,
    high,
    ...Array.from({ length: inner }, (_, at) => low + ((high - low) * (at + 1)) / (inner + 1)),
  ];
  const reach = (point: Float64Array): number =>
    largest(
      point.subarray(0, size).map((value, at) => value / model.scales[Math.floor(at / basis.terms.length)]),
    );
  const listed = [...new Set(hertz)].map((value) => 2 * Math.PI * value);
  const targets: Target[] = [
    ...listed.map((value) => ({ of: size, value, name: 'listed' })),
    ...[...new Set(amplitudesMetres)].map((value) => ({ of: amplitude, value, name: 'listed' })),
    ...starts.map((value, at) => ({ of: size, value, name: 'start', stop: at < 2 })),
  ];
  const stepping: PathOptions = { mostSteps: MOST_STEPS, ...options.stepping, cancelled };
  let furthest = 0;
  const settings: PathOptions = {
    ...stepping,
    longestStep: LONGEST_STEP,
    targets,
    limits: [{ of: size, name: 'fold' }],
    bifurcations: options.branchPoints || branch !== undefined,
    until: (point) => point[size] < low || point[size] > high || reach(point) > LARGEST_MOTION,
    onStep({ points }) {
      furthest = Math.max(furthest, (points[points.length - 1].point[size] - low) / (high - low));
      options.onProgress?.(Math.min(furthest, 1));
    },
  };

  const paths: Path[] = [];
  const failures: string[] = [];
  for (const radians of starts) {
    const known = paths
      .flatMap(({ events }) => events)
      .filter(({ name, point }) => name === 'start' && Math.abs(point[size] / radians - 1) < 1e-9);
    const start = fromRest(balance, radians, stepping);
    if (typeof start === 'string') {
      if (known.length === 0) failures.push(start);
      continue;
    }
    const own = lengthOf(balance, joined(start.subarray(0, size), 0));
    if (known.some(({ point }) => distance(balance, point, start) <= SAME_POINT * own)) continue;
    for (const way of [...(radians < high ? [1] : []), ...(radians > low ? [-1] : [])]) {
      const path = trace(balance, start, { ...settings, direction: axis(size + 1, size, way) });
      paths.push(path);
      if (path.end === 'closed') break;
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
          position === 0 && listed.some((value) => Math.abs(point[size] / value - 1) < 1e-12)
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
