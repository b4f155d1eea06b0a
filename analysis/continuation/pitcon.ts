import { axis, combine, dot, plusScaled } from '../algebra/vectors.js';
import type { Settings, Step } from './path.js';
import { correctHolding } from './pitcon-corrector.js';
import { differentiate, sumSeries } from './series.js';
import { distance, Station, weightsAlong } from './station.js';
import { SHORTEST_STEP, type Stepper } from './stepper.js';

/** The runner-up may become the local parameter once it is this share of the largest component (3.6). */
const RUNNER_UP = 0.2;
const LEAST_CURVATURE = 1e-6;
const LEAST_ERROR = 0.01;
const MOST_GROWTH = 3;
/** Not in the paper: a step that turns further than this may have jumped to another part of the path. */
const LEAST_COSINE = 0.5;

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

/** Hermite's cubic between two stations. */
function join(from: Station, to: Station, length: number): Step {
  const ends = [plusScaled(to.point, -1, from.point), from.tangent, to.tangent];
  const cubic = [
    from.point,
    from.tangent,
    combine(ends, [3 / length ** 2, -2 / length, -1 / length]),
    combine(ends, [-2 / length ** 3, 1 / length ** 2, 1 / length ** 2]),
  ];
  const slopes = differentiate(cubic);
  return {
    method: 'pitcon',
    length,
    at: (a) => sumSeries(cubic, a),
    slope: (a) => sumSeries(slopes, a),
    terms: [],
  };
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
      const turn = dot(weightsAlong(problem, from.tangent), end.tangent);
      if (!(turn > LEAST_COSINE && length > LEAST_COSINE * chord)) continue;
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
      return { step: join(from, end, chord), end };
    }
    return undefined;
  };
}
