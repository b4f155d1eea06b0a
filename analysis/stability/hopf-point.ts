// The Hopf indicator touches zero without crossing it, so its dips are polished by Newton's method.
import type { ComplexVector } from '../algebra/complex.js';
import { axis, scaled } from '../algebra/vectors.js';
import { correct } from '../continuation/newton.js';
import { type Dynamics, evenLoad, onBoth, realProduct, shiftedAt } from './dynamics.js';
import { hopfIndicator } from './hopf-indicator.js';

const MOST_ITERATIONS = 25;
const INVERSE_ITERATIONS = 6;
/** Shares of the parameter's scale. */
const NUDGE = 1e-5;
const LONGEST_CHANGE = 0.5;
const PRECISION = 1e-8;

interface HopfPoint {
  /** The steady state, and last the parameter. */
  point: Float64Array;
  radiansPerSecond: number;
  /** How fast the oscillation's growth, in nepers a second, rises with the parameter. */
  growthSlope: number;
}

interface Eigenpair {
  growth: number;
  radians: number;
  /** The mass matrix times the mode. */
  load: ComplexVector;
}

/** The eigenvalue nearest to i ω. Once the load is the mode's own, the indicator is the distance to it. */
function nearestEigenvalue(dynamics: Dynamics, point: Float64Array, { radians, load }: Eigenpair): Eigenpair {
  const factors = shiftedAt(dynamics, point)(radians);
  let response = factors.solve(load);
  let mode = response;
  for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    const length = Math.sqrt(realProduct(dynamics, response, response));
    mode = onBoth(response, (part) => scaled(part, 1 / length));
    response = factors.solve(onBoth(mode, (part) => dynamics.mass(part)));
  }
  // mode = (i ω - eigenvalue) response.
  const square = realProduct(dynamics, response, response);
  const turned = { real: scaled(response.imaginary, -1), imaginary: response.real };
  return {
    growth: -realProduct(dynamics, response, mode) / square,
    radians: radians - realProduct(dynamics, turned, mode) / square,
    load: onBoth(mode, (part) => dynamics.mass(part)),
  };
}

/** Moves the parameter until the eigenvalue nearest to a frequency neither grows nor decays. */
export function polishHopf(dynamics: Dynamics, start: Float64Array, radians: number): HopfPoint | undefined {
  const { size } = dynamics;
  const scale = dynamics.scales[size];
  const parameter = axis(size + 1, size);
  const moved = (point: Float64Array, change: number): Float64Array | undefined =>
    correct(dynamics, point.with(size, point[size] + change), parameter, { holding: parameter })?.point;
  let point: Float64Array | undefined = start;
  let pair: Eigenpair = { growth: 0, radians, load: evenLoad(dynamics) };
  for (let iteration = 0; point && iteration < MOST_ITERATIONS; iteration++) {
    const beside = moved(point, NUDGE * scale);
    if (!beside) return undefined;
    const nudged = nearestEigenvalue(dynamics, beside, pair);
    const found = nearestEigenvalue(dynamics, point, pair);
    const growthSlope = (nudged.growth - found.growth) / (NUDGE * scale);
    const change = Math.min(
      Math.max(-found.growth / growthSlope, -LONGEST_CHANGE * scale),
      LONGEST_CHANGE * scale,
    );
    if (!Number.isFinite(change)) return undefined;
    const settled =
      Math.abs(change) < PRECISION * scale && Math.abs(found.radians - pair.radians) < PRECISION * radians;
    point = moved(point, change);
    pair = {
      ...found,
      radians: found.radians + ((nudged.radians - found.radians) * change) / (NUDGE * scale),
    };
    if (point && settled) return { point, radiansPerSecond: Math.abs(pair.radians), growthSlope };
  }
  return undefined;
}

/** The Hopf points that the indicator's deepest dips lead to, from a steady state and within a band. */
export function hopfPointsNear(
  dynamics: Dynamics,
  point: Float64Array,
  band: [number, number],
  mostDips = 4,
): HopfPoint[] {
  const { dips } = hopfIndicator(dynamics, point, band);
  return dips.slice(0, mostDips).flatMap((radians) => polishHopf(dynamics, point, radians) ?? []);
}
