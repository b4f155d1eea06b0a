import { correct } from './newton.js';
import { padeStep } from './pade.js';
import type { Settings, Step } from './path.js';
import { ritzStep, withProjectedLoad } from './ritz.js';
import { seriesStep } from './series.js';
import { distance, lengthOf, type Station, weightsAlong } from './station.js';

export const SHORTEST_STEP = 1e-9;

export interface Advance {
  step: Step;
  end: Station;
}

/** Takes one step of no more than a given length, or none if the path has stalled. */
export type Stepper = (from: Station, longest: number) => Advance | undefined;

/** A correction above this share of a step means that the step left the path. */
const STRAYED = 1e-3;

export function seriesStepper(settings: Settings): Stepper {
  const { method, tolerance, correctAbove } = settings;
  return (from, longest) => {
    const { problem } = from;
    let step = seriesStep(from, settings, longest);
    if (method === 'pade') step = padeStep(problem, step, settings, longest);
    if (method === 'ritz') step = ritzStep(from, step, settings, longest);
    if (settings.projectLoad) step = withProjectedLoad(from, step);
    const noise = Math.max(tolerance, 1e-7);
    const drift = 10 * Math.max(correctAbove, noise * lengthOf(problem, from.point));
    for (let { length } = step; length > 0 && Number.isFinite(length); length *= 0.6) {
      const guess = step.at(length);
      const travelled = distance(problem, from.point, guess);
      if (travelled < SHORTEST_STEP) break;
      const rising = weightsAlong(problem, step.slope(length));
      const end = correct(problem, guess, rising, { above: correctAbove, noise });
      const allowed = Math.min(Math.max(STRAYED, 100 * tolerance) * travelled + drift, travelled / 2);
      if (end && distance(problem, guess, end.point) <= allowed) return { step: { ...step, length }, end };
    }
    return undefined;
  };
}
