import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { findRoot } from '../algebra/brent.js';
import { Qr } from '../algebra/qr.js';
import { addScaled, combine, joined, norm, scaled } from '../algebra/vectors.js';
import type { Settings, Step } from './path.js';
import type { Problem } from './problem.js';
import { differentiate, sumSeries } from './series.js';
import { distance } from './station.js';

/** A pair of poles this near the real axis spoils the path as a real one does. */
const NEARLY_REAL = 1e-3;
/** A term that adds less than this share of itself to the others is taken for rounding error. */
const DEPENDENT = 1e-12;
const SHORT_OF_POLE = 0.99;
/** Rounding scatters false poles, and can give several orders in a row one. */
const ORDERS_TRIED = 6;
/** The error is sampled at this ratio before it is bisected, since it need not rise steadily. */
const SCAN = 1.08;

interface Pole {
  real: number;
  imaginary: number;
}

/**
 * Equation 8 is the least-squares fit of the last term by the others. Where those span too few directions, as
 * in a small system or a smooth structure, rounding would choose the fit and scatter false poles. So the same
 * recurrence is then made to fit the term before as well, and so on, until it is determined.
 */
function fitDenominator(terms: readonly Float64Array[]): number[] {
  const { coordinates, independent } = new Qr(terms, 0);
  const latest = coordinates
    .map((known) => addScaled(new Float64Array(independent.length), 1, known))
    .reverse();
  for (let fitted = 1; ; fitted++) {
    const degree = terms.length - fitted;
    const [last, ...others] = Array.from({ length: degree + 1 }, (_, lag) =>
      joined(...latest.slice(lag, lag + fitted)),
    );
    const qr = new Qr(others, DEPENDENT);
    if (qr.independent.length === degree || fitted >= degree) return [1, ...scaled(qr.fit(last), -1)];
  }
}

/** A series of vectors as fractions with one denominator (Najah, Cochelin, Damil and Potier-Ferry 1998, 6-8). */
export class Pade {
  /** 1, d1, d2, ... */
  readonly denominator: number[];
  private readonly start: Float64Array;
  private readonly numerator: Float64Array[];
  private readonly numeratorSlope: Float64Array[];

  /** `measure` maps a term to coordinates in which lengths are Euclidean. */
  constructor(terms: readonly Float64Array[], measure = (term: Float64Array): Float64Array => term) {
    const denominator = fitDenominator(terms.slice(1).map(measure));
    this.denominator = denominator;
    while (denominator.at(-1) === 0) denominator.pop();
    this.start = terms[0];
    this.numerator = [scaled(terms[0], 0)];
    // The paper drops what the fit leaves of the last term. Keeping it makes the fraction true to one more order.
    for (let power = 1; power < terms.length; power++) {
      this.numerator.push(combine(terms.slice(1, power + 1).reverse(), denominator.slice(0, power)));
    }
    this.numeratorSlope = differentiate(this.numerator);
  }

  at(a: number): Float64Array {
    return addScaled(this.start.slice(), 1 / this.divisor(a), sumSeries(this.numerator, a));
  }

  slope(a: number): Float64Array {
    const divisor = this.divisor(a);
    const rise = this.denominator.reduceRight((sum, d, power) => (power > 0 ? sum * a + power * d : sum), 0);
    const first = scaled(sumSeries(this.numeratorSlope, a), 1 / divisor);
    return addScaled(first, -rise / divisor ** 2, sumSeries(this.numerator, a));
  }

  /** Nearest first. The nearest estimates the series' radius of convergence. */
  poles(): Pole[] {
    const degree = this.denominator.length - 1;
    const size = Math.max(...this.denominator.slice(1).map((d, index) => Math.abs(d) ** (1 / (index + 1))));
    if (!Number.isFinite(size)) return [];
    // The companion matrix of the reversed polynomial, scaled so that no entry exceeds one.
    const companion = Matrix.zeros(degree, degree);
    for (let index = 0; index < degree; index++) {
      companion.set(0, index, -this.denominator[index + 1] / size ** (index + 1));
      if (index > 0) companion.set(index, index - 1, 1);
    }
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
    return realEigenvalues
      .map((real, index) => {
        const divisor = size * (real ** 2 + imaginaryEigenvalues[index] ** 2);
        return { real: real / divisor, imaginary: imaginaryEigenvalues[index] / divisor };
      })
      .filter(({ real }) => Number.isFinite(real))
      .sort((a, b) => Math.hypot(a.real, a.imaginary) - Math.hypot(b.real, b.imaginary));
  }

  /** The first on the way ahead, or Infinity. */
  firstRealPole(): number {
    const ahead = this.poles().find(({ real, imaginary }) => Math.abs(imaginary) < NEARLY_REAL * real);
    return ahead?.real ?? Number.POSITIVE_INFINITY;
  }

  private divisor(a: number): number {
    return this.denominator.reduceRight((sum, d) => sum * a + d, 0);
  }
}

/** Lengths in the problem's scales. */
export const padeOf = ({ scales }: Pick<Problem, 'scales'>, terms: readonly Float64Array[]): Pade =>
  new Pade(terms, (term) => term.map((value, index) => value / scales[index]));

/** The highest order with no pole within the series' own step. The paper gives up at the first that has one. */
function clearOfPoles(
  problem: Problem,
  { terms, length }: Step,
): { pade: Pade; order: number; furthest: number } | undefined {
  for (let order = terms.length - 1; order >= Math.max(terms.length - ORDERS_TRIED, 3); order--) {
    const pade = padeOf(problem, terms.slice(0, order + 1));
    const furthest = SHORT_OF_POLE * pade.firstRealPole();
    if (furthest > length) return { pade, order, furthest };
  }
  return undefined;
}

/**
 * Lengthens a series step until two orders of fraction disagree, short of the first real pole, or leaves it
 * as it is (Elhage-Hussein, Potier-Ferry and Damil 2000, section 3.3).
 */
export function padeStep(problem: Problem, series: Step, settings: Settings, longest: number): Step {
  const { terms } = series;
  const clear = series.length > 0 && clearOfPoles(problem, series);
  if (!clear) return series;
  const { pade, order, furthest } = clear;
  const lower = padeOf(problem, terms.slice(0, order));
  const excess = (a: number): number => {
    const point = pade.at(a);
    const travelled = distance(problem, terms[0], point);
    const error =
      settings.residualTolerance === undefined
        ? distance(problem, point, lower.at(a)) / (settings.tolerance * travelled)
        : norm(problem.residual(point)) / settings.residualTolerance;
    return Math.max(error, travelled / longest) - 1;
  };
  let length = series.length;
  if (!(excess(length) < 0)) return series;
  // A path can come to rest as its parameter grows, so the scan needs an end of its own.
  while (length < Math.min(furthest, 100 * series.length)) {
    const next = Math.min(SCAN * length, furthest);
    const nextExcess = excess(next);
    if (nextExcess > 0) length = findRoot(excess, length, next, 1e-3 * length);
    if (!(nextExcess <= 0)) break;
    length = next;
  }
  return { method: 'pade', length, at: (a) => pade.at(a), slope: (a) => pade.slope(a), terms };
}
