// A nonlinear mode: the pitch of a free, undamped motion against its amplitude.
import { scaled } from '../algebra/vectors.js';
import { followPath, type PathOptions } from '../continuation/follow.js';
import type { Target } from '../continuation/path.js';
import type { Model, Place } from '../structures/model.js';
import type { Balance } from './balance.js';
import { freeStart, viewpointOf } from './free-start.js';
import { type Motion, motionOf, type Partner, partnersOf, peakOf } from './measures.js';
import { endOf, followPastTongues } from './tongues.js';
import {
  crossingPaths,
  longestStep,
  type Mark,
  MOST_STEPS,
  type Spot,
  spotsOn,
  type TraceOptions,
} from './tracing.js';

interface BackboneOptions extends TraceOptions {
  /** Left out, the furthest listed amplitude or pitch, or else one at which the mode is clearly nonlinear. */
  toMetres?: number;
  /** At an internal resonance the curve turns into a tongue, where another mode takes over: `jump`. */
  tongues?: 'jump' | 'follow';
  /** A balance with more unknowns than this gets half the points. */
  sparseAbove?: number;
}

export interface BackbonePoint extends Motion {
  /** Above the linear pitch. */
  cents: number;
  /** Counted from 1. A new piece starts after each jump. */
  piece: number;
  /** Whether it lies on the curve that crosses at `branch`. */
  turnedOff: boolean;
  mark: Mark;
  /** The other mode that an overtone drives most; at a branch point, the one that the crossing curve brings in. */
  partner?: Partner;
}

export interface Backbone {
  linearHertz: number;
  place: Place;
  toMetres: number;
  /** In order along the curve, from a small amplitude. */
  points: BackbonePoint[];
  balance: Balance;
  stepCount: number;
  /** Why it ended early. */
  stopped?: string;
}

/** Of the linear pitch. A period this long is that of a motion about to snap through. */
const LOWEST_PITCH = 0.05;
/** In the balance's scales. A longer step could pass two branch points and see neither. */
const LONGEST_STEP = 0.4;
/** A listed pitch is sought up to this many times the usual amplitude. */
const PITCH_SEARCH = 4;
/** The foot of a tongue distorts amplitudes from about this share of its own. */
const FOOT = 0.9;

/** Of several motions with one listed amplitude, only the furthest from resonance stays marked. */
function keepCalmest(points: BackbonePoint[]): void {
  const listed = points.filter(({ mark, turnedOff }) => mark === 'listed' && !turnedOff);
  const shareOf = ({ partner }: BackbonePoint): number => partner?.share ?? 0;
  for (const point of listed) {
    const same = listed.filter((other) => Math.abs(other.amplitudeMetres / point.amplitudeMetres - 1) < 1e-6);
    if (same.some((other) => shareOf(other) < shareOf(point))) point.mark = '';
  }
}

/** Throws `InputError` for a structure that is loose or too large, or a place that the mode leaves still. */
export function followBackbone(model: Model, options: BackboneOptions = {}): Backbone {
  const { mode = 1, amplitudesMetres = [], hertz = [], tongues = 'jump', branch, cancelled } = options;
  const view = viewpointOf(model, options);
  const linearRadians = view.own.radiansPerSecond;
  const glides = hertz.map((value) => Math.max(Math.abs((2 * Math.PI * value) / linearRadians - 1), 1e-8));
  const start = freeStart(model, view, amplitudesMetres, options.toMetres, Math.min(...glides));
  const { balance, level } = start;
  const endsAtPitch = hertz.length > 0 && amplitudesMetres.length === 0 && options.toMetres === undefined;
  const toMetres = start.toMetres * (endsAtPitch ? PITCH_SEARCH : 1);
  const { basis, size } = balance;
  const amplitude = (point: Float64Array): number => peakOf(basis, basis.read(point, view.probe));
  const partnerAt = (point: Float64Array): Partner | undefined =>
    partnersOf(balance, view.modes, point).find((one) => one.harmonic > 1 && one.mode !== mode);
  const share = (point: Float64Array): number => partnerAt(point)?.share ?? 0;
  const amplitudes: Target[] = [...new Set([...amplitudesMetres, toMetres])].map((value) => ({
    of: amplitude,
    value,
    name: amplitudesMetres.includes(value) ? 'listed' : 'end',
    stop: value === toMetres,
  }));
  const pitches = [...new Set(hertz)]
    .map((value) => 2 * Math.PI * value)
    .sort((a, b) => Math.abs(b - linearRadians) - Math.abs(a - linearRadians))
    .map((value, at): Target => ({ of: size, value, name: 'listed', stop: endsAtPitch && at === 0 }));
  const settings: PathOptions = {
    mostSteps: MOST_STEPS,
    ...options.stepping,
    longestStep: longestStep(LONGEST_STEP, options),
    bifurcations: options.branchPoints || branch !== undefined,
    targets: [
      ...amplitudes,
      ...pitches,
      { of: size, value: LOWEST_PITCH * linearRadians, name: 'sunk', stop: true },
    ],
    cancelled,
    onStep: ({ points }) =>
      options.onProgress?.(Math.min(amplitude(points[points.length - 1].point) / toMetres, 1)),
  };
  const beyond = (point: Float64Array): boolean => amplitude(point) >= toMetres;
  const legs = followPastTongues(
    { balance, modes: view.modes, mode, level, beyond, options: settings },
    start.guess,
    tongues === 'jump',
  );

  const points: BackbonePoint[] = [];
  let piece = 1;
  const add = ({ point, mark, way }: Spot, turnedOff = false): void => {
    const motion = motionOf(balance, view.probe, point);
    const partner = way ? partnersOf(balance, view.modes, way)[0] : partnerAt(point);
    points.push({
      ...motion,
      cents: 1200 * Math.log2(point[size] / linearRadians),
      piece,
      turnedOff,
      mark,
      partner,
    });
  };
  const side = size > (options.sparseAbove ?? Number.POSITIVE_INFINITY) ? 0.5 : 1;
  const coordinates = (point: Float64Array): [number, number] => [
    (side * point[size]) / linearRadians,
    (side * amplitude(point)) / Math.min(toMetres, start.toMetres),
  ];
  /** An amplitude that a jump passed lies on the way back from its landing, if anywhere. */
  const passed = (foot: number, landing: Float64Array): Spot[] =>
    amplitudes
      .filter(({ value }) => value > FOOT * foot && value < amplitude(landing))
      .sort((a, b) => a.value - b.value)
      .flatMap((target) => {
        const targets = [
          { ...target, stop: true },
          { of: share, value: 0.5, stop: true },
        ];
        const back = followPath(balance, landing, {
          direction: scaled(level, -1),
          targets,
          mostSteps: 30,
          cancelled,
        });
        const mark = target.name === 'listed' ? 'listed' : '';
        return endOf(back) === target.name ? [{ position: 0, point: back.events[0].point, mark }] : [];
      });
  legs.forEach(({ path, partner, landing }, index) => {
    const continues = index > 0 && !legs[index - 1].landing;
    for (const spot of spotsOn(path, coordinates).slice(continues ? 1 : 0)) add(spot);
    const foot = points[points.length - 1];
    if (partner) Object.assign(foot, { mark: 'resonance', partner });
    if (!landing) return;
    piece++;
    for (const spot of passed(foot.amplitudeMetres, landing)) add(spot);
  });
  if (tongues === 'jump') keepCalmest(points);

  const paths = legs.map(({ path }) => path);
  const crossing = branch === undefined ? [] : crossingPaths(balance, paths, branch, settings);
  for (const path of crossing) {
    piece++;
    for (const spot of spotsOn(path, coordinates)) add(spot, true);
  }
  const all = [...paths, ...crossing];
  const sunk = all.some((path) => endOf(path) === 'sunk');
  return {
    linearHertz: linearRadians / (2 * Math.PI),
    place: view.place,
    toMetres,
    points,
    balance,
    stepCount: all.reduce((sum, { steps }) => sum + steps.length, 0),
    stopped:
      all.find(({ stopped }) => stopped)?.stopped ??
      (sunk ? 'The pitch sinks to nothing here: a larger motion snaps through.' : undefined),
  };
}
