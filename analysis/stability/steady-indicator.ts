// A stiffness that vanishes where the Jacobian is singular: the size of a fixed load that keeps its own
// response in a plane (Tri, Zahrouni and Potier-Ferry 2014, §III; Cadou, Potier-Ferry and Cochelin 2006, §2.1).
import { addScaled, dot, joined, patternless, scaled } from '../algebra/vectors.js';
import { padeOf } from '../continuation/pade.js';
import type { Problem } from '../continuation/problem.js';
import { sumSeries } from '../continuation/series.js';
import { lengthOf, type Station, weightsAlong } from '../continuation/station.js';

/** Lifts the response so far above the path that the path's own high orders are lost in rounding. */
const LIFT = 1e40;

/** Along one step, in that step's parameter. It starts at 1. */
interface SteadyIndicator {
  /** Eq. 15, at the price of a factoring. */
  direct(point: Float64Array): number;
  /** Eq. 16. */
  series(a: number): number;
  /** Eq. 18. */
  pade(a: number): number;
  /** How far the series holds to this relative error. */
  reach(tolerance: number): number;
}

/**
 * Returns a function that takes the response's terms in turn, and gives the next order of the Jacobian along
 * the path times the response, short of the response's own next term. That is a term of the residual along
 * path(a) + aᵐ response(a), which is linear in the response below order 2m. So any `expand` serves.
 */
function jacobianSeries(
  problem: Problem,
  path: Float64Array[],
  size: number,
): (term: Float64Array) => Float64Array {
  if (!problem.expand) throw new TypeError('A problem without `expand` has no series.');
  const expansion = problem.expand();
  const terms = [path[0]];
  for (const term of path.slice(1)) {
    terms.push(term);
    expansion(terms);
  }
  return (term) => {
    terms.push(joined(scaled(term, LIFT / size), 0));
    return scaled(expansion(terms), size / LIFT);
  };
}

/** `path` is a series from the station, and `unit` a length of its parameter over which it converges. */
export function steadyIndicator(
  station: Station,
  path: readonly Float64Array[],
  unit: number,
): SteadyIndicator {
  const { problem } = station;
  const { factors } = station.linearisation;
  const load = patternless(problem.size);
  const first = factors.solve(load);
  const weights = weightsAlong(problem, first);
  const shareOf = (response: Float64Array): number => dot(weights, response) / dot(weights, first);
  const next = jacobianSeries(
    problem,
    path.map((term, order) => scaled(term, unit ** order)),
    lengthOf(problem, first),
  );
  // Eq. 17.
  const responses = [first];
  const values = [1];
  while (responses.length < path.length) {
    const rest = scaled(factors.solve(next(responses[responses.length - 1])), -1);
    const value = -shareOf(rest);
    values.push(value);
    responses.push(addScaled(rest, value, first));
  }
  // With these scales the response and the indicator both start with a length of 1.
  const scales = joined(scaled(problem.scales.subarray(0, problem.size), lengthOf(problem, first)), 1);
  const terms = responses.map((response, order) => joined(response, values[order]));
  const fractions = padeOf({ scales }, terms);
  const order = terms.length - 1;
  return {
    direct: (point) => 1 / shareOf(problem.linearise(point).factors.solve(load)),
    series: (a) => sumSeries(terms, a / unit)[problem.size],
    pade: (a) => fractions.at(a / unit)[problem.size],
    reach: (tolerance) =>
      unit *
      Math.min(
        ...[order - 1, order].map((power) => (tolerance / lengthOf({ scales }, terms[power])) ** (1 / power)),
      ),
  };
}
