import { axis, dot, plusScaled } from '../algebra/vectors.js';
import { chain, cubicBetween } from './curves.js';
import type { Curve, Settings } from './path.js';
import { correctHolding } from './pitcon-corrector.js';
import { distance, Station, unit, weightsAlong } from './station.js';
import { SHORTEST_STEP, type Stepper } from './stepper.js';

/** The runner-up may become the local parameter once it is this share of the largest component (3.6). */
const RUNNER_UP = 0.05;
const LEAST_CURVATURE = 1e-6;
const LEAST_ERROR = 0.01;
const MOST_GROWTH = 3;
/** One cubic is trusted to join two points whose tangents are this close to their chord. */
const LEAST_COSINE = 0.9;
/** A turn onto a crossing path looks like an arc until it is seen closely. */
const LEAST_COSINE_AT_CROSSINGS = 0.999;
/** The chord of an arc bisects its tangents, and that of a jump to a path nearby does not. */
const LEAST_MEAN_COSINE = 0.9999;
const MOST_HALVINGS = 8;

interface History {
  tangent: Float64Array;
  chord: number;
  curvature: number;
  /** Extrapolated to the step ahead (4.17). */
  nextCurvature: number;
  /** The ideal distance of a prediction from the path (4.11). */
  error: number;
  wasShortened: boolean;
}

/** The unknown that changes fastest, unless it is slowing towards a limit while the next one gains (3.6). */
function localParameter({ problem, tangent }: Station, before?: Float64Array): number {
  const speeds = tangent.map((value, index) => Math.abs(value) / problem.scales[index]);
  const [first, second] = [...speeds.keys()].sort((a, b) => speeds[b] - speeds[a]);
  const gain = (index: number): number => Math.abs(tangent[index]) - Math.abs((before ?? tangent)[index]);
  return gain(first) < 0 && gain(second) > 0 && speeds[second] >= RUNNER_UP * speeds[first] ? second : first;
}

/** Equations 4.20 to 4.23. */
function nextLength({ tangent }: Station, local: number, history: History): number {
  const { chord } = history;
  const error = Math.min(Math.max(history.error, LEAST_ERROR * chord), chord);
  const first = Math.sqrt((2 * error) / history.nextCurvature);
  const second = first * (1 + (first / (2 * chord)) * (1 - history.tangent[local] / tangent[local]));
  return Math.min(Math.max(second, chord / MOST_GROWTH), chord * (history.wasShortened ? 1 : MOST_GROWTH));
}

/**
 * Joins a step's ends, halving the held unknown's change wherever the path bends sharply. The paper has no such
 * check: without it a long step can land on another part of the path unnoticed, which no halving joins.
 */
function bridge(
  from: Station,
  to: Station,
  holding: Float64Array,
  settings: Settings,
  depth = 0,
): Curve[] | undefined {
  const { problem } = from;
  const chord = plusScaled(to.point, -1, from.point);
  const ahead = weightsAlong(problem, unit(problem, chord));
  const least = settings.bifurcations ? LEAST_COSINE_AT_CROSSINGS : LEAST_COSINE;
  const mean = unit(problem, plusScaled(from.tangent, 1, to.tangent));
  if (dot(ahead, mean) > LEAST_MEAN_COSINE && [from, to].every(({ tangent }) => dot(ahead, tangent) > least))
    return [cubicBetween(from, to, distance(problem, from.point, to.point))];
  if (depth === MOST_HALVINGS) return undefined;
  const corrected = correctHolding(problem, plusScaled(from.point, 0.5, chord), holding, settings);
  if (!corrected) return undefined;
  const middle = new Station(problem, corrected.point, holding);
  const first = bridge(from, middle, holding, settings, depth + 1);
  const second = first && bridge(middle, to, holding, settings, depth + 1);
  return second && [...first, ...second];
}

/** Prediction along the tangent, and correction with one unknown held (Rheinboldt and Burkardt 1983). */
export function pitconStepper(settings: Settings): Stepper {
  let history: History | undefined;
  return (from, longest) => {
    const { problem } = from;
    const local = localParameter(from, history?.tangent);
    const holding = axis(from.point.length, local, Math.sign(from.tangent[local]));
    const wanted = Math.min(
      history ? nextLength(from, local, history) : (settings.firstStep ?? 0.1),
      longest,
    );
    for (let length = wanted; length >= SHORTEST_STEP; length /= 3) {
      const guess = plusScaled(from.point, length, from.tangent);
      const corrected = correctHolding(problem, guess, holding, settings);
      if (!corrected) continue;
      const end = new Station(problem, corrected.point, holding);
      const chord = distance(problem, from.point, end.point);
      const pieces = bridge(from, end, holding, settings);
      if (!pieces) continue;
      const curvature = distance(problem, from.tangent, end.tangent) / chord;
      const trend = history ? ((curvature - history.curvature) * chord) / (chord + history.chord) : 0;
      history = {
        tangent: from.tangent,
        chord,
        curvature,
        nextCurvature: Math.max(curvature + trend, LEAST_CURVATURE),
        error: corrected.room * distance(problem, guess, end.point),
        wasShortened: length < wanted,
      };
      return { step: { ...chain(pieces), method: 'pitcon', terms: [] }, end };
    }
    return undefined;
  };
}
