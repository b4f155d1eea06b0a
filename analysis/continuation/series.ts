import { dot, joined, norm, scaled } from '../algebra/vectors.js';
import type { Reading, Settings, Step } from './path.js';
import type { Expansion } from './problem.js';
import { lengthOf, type Station, weightsAlong, weightsOf } from './station.js';

/** A series whose terms pass this is cut short, before their squares overflow. */
const LARGEST_TERM = 1e100;
/** How far the last term may be trusted over those near it. It vanishes, for one, in an odd series. */
const TRUST = 1.1;

/** terms[0] + a terms[1] + a² terms[2] + ... */
export function sumSeries(terms: readonly Float64Array[], a: number): Float64Array {
  const sum = new Float64Array(terms[0].length);
  for (let order = terms.length - 1; order >= 0; order--) {
    const term = terms[order];
    for (let index = 0; index < sum.length; index++) sum[index] = sum[index] * a + term[index];
  }
  return sum;
}

export const differentiate = (terms: readonly Float64Array[]): Float64Array[] =>
  terms.slice(1).map((term, index) => scaled(term, index + 1));

interface Series {
  terms: Float64Array[];
  /** Ready to give the next order, which is the leading term of the series' residual. */
  expansion: Expansion;
}

/**
 * The path from a station in powers of arc length, or of the change of some quantity in the direction of
 * travel. One factoring serves every order (Cochelin, Damil and Potier-Ferry 1994, equations 12-15).
 */
export function expandPath(station: Station, order: number, parameter?: Reading): Series {
  const { problem, point, tangent } = station;
  if (!problem.expand) throw new TypeError('A problem without `expand` has no series.');
  const weights = parameter === undefined ? weightsAlong(problem, tangent) : weightsOf(problem, parameter);
  const factors = station.closedBy(weights);
  const expansion = problem.expand();
  const terms = [point, scaled(tangent, 1 / Math.abs(dot(weights, tangent)))];
  while (terms.length <= order && lengthOf(problem, terms[terms.length - 1]) < LARGEST_TERM) {
    terms.push(scaled(factors.solve(joined(expansion(terms), 0)), -1));
  }
  return { terms, expansion };
}

/** A step as long as the last term allows (equation 28), or the residual (Baguet and Cochelin 2000, equation 16). */
export function seriesStep(station: Station, settings: Settings, longest: number): Step {
  const { terms, expansion } = expandPath(station, settings.order, settings.parameter);
  const order = terms.length - 1;
  const sizes = terms.map((term) => lengthOf(station.problem, term));
  const radiusBy = (power: number): number => (sizes[1] / sizes[power]) ** (1 / (power - 1));
  let radius = radiusBy(order);
  for (let power = Math.max(order - 3, 2); power < order; power++) {
    radius = Math.min(radius, TRUST * radiusBy(power));
  }
  let length = radius * settings.tolerance ** (1 / (order - 1));
  const { residualTolerance } = settings;
  if (residualTolerance !== undefined) {
    const lengthBy = (known: Float64Array[]): number =>
      (residualTolerance / norm(expansion(known))) ** (1 / known.length);
    length = Math.min(lengthBy(terms), TRUST * lengthBy([...terms, scaled(terms[0], 0)]));
  }
  const slopes = differentiate(terms);
  return {
    method: 'series',
    length: Math.min(length, longest / sizes[1]),
    at: (a) => sumSeries(terms, a),
    slope: (a) => sumSeries(slopes, a),
    terms,
  };
}
