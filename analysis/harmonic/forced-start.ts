// The ways onto a forced curve.

import { InputError } from '../../engine/input-error.js';
import { factorise } from '../algebra/lu.js';
import { axis, dot, joined, largest, scaled } from '../algebra/vectors.js';
import { followPath, type PathOptions } from '../continuation/follow.js';
import { correct } from '../continuation/newton.js';
import type { Model } from '../structures/model.js';
import { figure } from '../studies/wording.js';
import { Balance, type Damping } from './balance.js';
import type { Viewpoint } from './free-start.js';
import { timesEachTerm } from './term-operators.js';

/** Resonance is taken to magnify the static deflection by no more than this, in choosing scales. */
const MOST_GAIN = 30;
/** Or by this share of a sharp peak, which would otherwise take hundreds of steps to climb. */
const PEAK_SHARE = 0.3;

export function forcedBalance(
  model: Model,
  { own, harmonics }: Viewpoint,
  load: Float64Array,
  damping: Damping = {},
): Balance {
  if (!(largest(load) > 0)) throw new InputError('its load moves nothing: it is zero, or acts on a support');
  const { shape, radiansPerSecond } = own;
  const lossOf = (matrix: Damping['viscous']): number =>
    matrix ? dot(shape, timesEachTerm(matrix, shape)) : 0;
  const loss =
    lossOf(damping.viscous) / radiansPerSecond + lossOf(damping.frequencyScaled) / radiansPerSecond ** 2;
  const bent = factorise(model.tangent(new Float64Array(model.size))).solve(load);
  const scaleShare = largest(bent.map((value, at) => value / model.scales[at]));
  const gain = Math.max(Math.min(1 / loss, MOST_GAIN), loss > 0 ? PEAK_SHARE / loss : 0, 1);
  const displacement = scaled(bent, Math.min(gain, 2 / scaleShare));
  return new Balance(model, { harmonics, load, damping, typical: { displacement, radiansPerSecond } });
}

/** The motion that the load leads to as it grows from nothing, or why there is none. */
export function fromRest(balance: Balance, radians: number, options: PathOptions): Float64Array | string {
  const { size } = balance;
  // Undamped, the level can turn at a fold and pass through zero. The opposite load is this one half a period on.
  const targets = [1, -1].map((value) => ({ of: size, value, stop: true }));
  // An undamped mode driven at just its own pitch has no small motion to start from.
  const detuned = balance.basis.sines ? radians : radians * (1 + 1e-7);
  const path = followPath(balance.atFrequency(detuned), new Float64Array(size + 1), { ...options, targets });
  if (path.end === 'cancelled') return 'Cancelled.';
  if (path.end !== 'reached') return `${none(radians)} ${path.stopped ?? ''}`.trim();
  const { point } = path.events[0];
  const { terms } = balance.basis;
  const motion = point
    .subarray(0, size)
    .map((value, at) => value * Math.sign(point[size]) ** terms[at % terms.length].harmonic);
  return fromGuess(balance, balance, joined(motion, radians)) ?? none(radians);
}

const none = (radians: number): string =>
  `No steady motion was found at ${figure(radians / (2 * Math.PI), 5)} Hz.`;

/** The motion at the same frequency that is nearest to one of a balance with other harmonics. */
export function fromGuess(balance: Balance, other: Balance, point: Float64Array): Float64Array | undefined {
  const holding = axis(balance.size + 1, balance.size);
  const guess = joined(balance.basis.from(other.basis, point), point[other.size]);
  return correct(balance, guess, holding, { holding })?.point;
}
