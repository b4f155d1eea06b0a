// The size of a load that keeps its response at a unit length, against frequency. It dips beside each
// eigenvalue, and touches zero at a Hopf point (Cadou, Potier-Ferry and Cochelin 2006, §2.2 and §3).
import { findMinimum } from '../algebra/brent.js';
import type { ComplexFactors, ComplexVector } from '../algebra/complex.js';
import { addScaled, scaled } from '../algebra/vectors.js';
import { type Dynamics, evenLoad, onBoth, realProduct, shiftedAt } from './dynamics.js';

const ORDER = 12;
const TOLERANCE = 1e-5;
/** Of the band. Steps shrink without end towards a zero, and this carries them over it. */
const LEAST_STEP_SHARE = 1e-9;
const SAMPLES_PER_STEP = 6;

interface HopfIndicator {
  /** From the series, anywhere in the band. */
  at(radiansPerSecond: number): number;
  /** Eq. 21, at the price of a factoring. */
  direct(radiansPerSecond: number): number;
  /** Frequencies that follow the curve closely. */
  samples: number[];
  /** The frequencies of its minima inside the band, deepest first. */
  dips: number[];
}

/** Eqs. 38 to 40, with -i where they print i, and the step of eq. 36. */
function seriesAt(
  dynamics: Dynamics,
  factors: ComplexFactors,
  load: ComplexVector,
): { values: number[]; reach: number } {
  const product = (a: ComplexVector, b: ComplexVector): number => realProduct(dynamics, a, b);
  const response = factors.solve(load);
  const values = [1 / Math.sqrt(product(response, response))];
  const terms = [onBoth(response, (part) => scaled(part, values[0]))];
  for (let order = 1; order <= ORDER; order++) {
    const { real, imaginary } = onBoth(terms[order - 1], (part) => dynamics.mass(part));
    const rest = factors.solve({ real: imaginary, imaginary: scaled(real, -1) });
    let sum = 2 * product(rest, terms[0]);
    for (let lower = 1; lower < order; lower++) sum += product(terms[order - lower], terms[lower]);
    const value = (-sum * values[0]) / 2;
    values.push(value);
    addScaled(rest.real, value, response.real);
    addScaled(rest.imaginary, value, response.imaginary);
    terms.push(rest);
  }
  const ratio = Math.sqrt(product(terms[1], terms[1]) / product(terms[ORDER], terms[ORDER]));
  return { values, reach: (TOLERANCE * ratio) ** (1 / (ORDER - 1)) };
}

/** At one steady state, over a band of angular frequencies. */
export function hopfIndicator(
  dynamics: Dynamics,
  point: Float64Array,
  [from, to]: [number, number],
): HopfIndicator {
  const shifted = shiftedAt(dynamics, point);
  const load = evenLoad(dynamics);
  const steps: { start: number; values: number[] }[] = [];
  const samples = [from];
  for (let start = from; start < to; start = samples[samples.length - 1]) {
    const { values, reach } = seriesAt(dynamics, shifted(start), load);
    const least = Math.max(LEAST_STEP_SHARE * (to - from), 16 * Number.EPSILON * to);
    // With one mode alone the response keeps its direction, and its terms say nothing of the reach.
    const end = Math.min(start + Math.max(Number.isNaN(reach) ? (to - from) / 16 : reach, least), to);
    steps.push({ start, values });
    for (let left = SAMPLES_PER_STEP - 1; left >= 0; left--)
      samples.push(end - ((end - start) * left) / SAMPLES_PER_STEP);
  }
  const at = (radians: number): number => {
    const { start, values } = steps.findLast((step) => step.start <= radians) ?? steps[0];
    return Math.abs(values.reduceRight((sum, value) => sum * (radians - start) + value, 0));
  };
  const heights = samples.map(at);
  const dips = samples
    .flatMap((_, index) =>
      heights[index] < heights[index - 1] && heights[index] <= heights[index + 1]
        ? [findMinimum(at, samples[index - 1], samples[index + 1])]
        : [],
    )
    .sort((a, b) => at(a) - at(b));
  const direct = (radians: number): number => {
    const response = shifted(radians).solve(load);
    return 1 / Math.sqrt(realProduct(dynamics, response, response));
  };
  return { at, direct, samples, dips };
}
