// Guettler's diagram: how soon a string speaks when bowed from rest with a steady force and acceleration.
import { BOWED_HERTZ, slipsOf } from './bowed-string.js';
import type { BowedMotion, Stroke } from './converged-bow.js';
import { helmholtzSince } from './slips.js';

/** Time for the first slip, the longest transient that counts, and the periods that prove its end. */
const STROKE_SECONDS = 0.36;
export const LONGEST_TRANSIENT_PERIODS = 20;
const PROVING_PERIODS = 6;

/** Periods from the first slip until Helmholtz motion; Infinity if that takes too long. */
export function transientPeriods(
  bow: (stroke: Stroke) => Pick<BowedMotion, 'velocity'>,
  newtons: number,
  metresPerSecondSquared: number,
): number {
  const metresPerSecond = metresPerSecondSquared * STROKE_SECONDS;
  const stroke = { newtons, metresPerSecondSquared, metresPerSecond, seconds: STROKE_SECONDS };
  const slips = slipsOf(bow(stroke), stroke);
  const start = slips.find(
    (slip, index) => helmholtzSince(slips, BOWED_HERTZ, slips[index + PROVING_PERIODS]) <= slip,
  );
  const periods = Math.round(((start ?? Number.NaN) - slips[0]) * BOWED_HERTZ);
  return periods <= LONGEST_TRANSIENT_PERIODS ? periods : Number.POSITIVE_INFINITY;
}
