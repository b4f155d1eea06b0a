// Chatziioannou and van Walstijn (2015), §2. Ducceschi et al. (2021) call the conserving scheme IT-1.
import { type ContactPotential, solveByNewton } from './contact-potential.js';

export interface BouncingMass {
  kilograms: number;
  springNewtonsPerMetre: number;
  /** Negative for a fall towards the barrier. */
  gravity: number;
  /** The barrier fills all below this height. */
  barrierMetres: number;
  potential: ContactPotential;
  startMetres: number;
  startMetresPerSecond: number;
}

/** Eqs. 12, 14 and 15. */
export type ContactRule = 'conserving' | 'trapezoid' | 'midpoint';

interface MassMotion {
  metres: Float64Array;
  metresPerSecond: Float64Array;
  joules: Float64Array;
  mostIterations: number;
}

export function bounceMass(
  mass: BouncingMass,
  rateHertz: number,
  frames: number,
  rule: ContactRule = 'conserving',
): MassMotion {
  const { kilograms, springNewtonsPerMetre: spring, gravity, barrierMetres, potential } = mass;
  const compliance = 1 / (2 * kilograms * rateHertz ** 2);
  const springRate = (squeeze: number): number =>
    squeeze > 0 ? (potential.exponent * potential.force(squeeze)) / squeeze : 0;
  // The force over a step that deepens the squeeze, and its derivative by that step.
  const rules: Record<ContactRule, (from: number, step: number) => [number, number]> = {
    conserving: (from, step) => [potential.meanForce(from, step), potential.meanForceSlope(from, step)],
    trapezoid: (from, step) => [
      (potential.force(from) + potential.force(from + step)) / 2,
      springRate(from + step) / 2,
    ],
    midpoint: (from, step) => [potential.force(from + step / 2), springRate(from + step / 2) / 2],
  };
  const [metres, metresPerSecond, joules] = [0, 1, 2].map(() => new Float64Array(frames));
  let height = mass.startMetres;
  // q of eq. 9: half the distance that the mass would coast in a step.
  let coast = mass.startMetresPerSecond / (2 * rateHertz);
  let mostIterations = 0;
  for (let frame = 0; frame < frames; frame++) {
    const squeeze = barrierMetres - height;
    metres[frame] = height;
    metresPerSecond[frame] = 2 * coast * rateHertz;
    joules[frame] =
      (kilograms * metresPerSecond[frame] ** 2 + spring * height ** 2) / 2 +
      potential.energy(squeeze) -
      kilograms * gravity * height;
    // Eq. 25, for the fall, which is minus the paper's s.
    const push = (fall: number): number =>
      rules[rule](squeeze, fall)[0] - spring * (height - fall / 2) + kilograms * gravity;
    const { root: fall, iterations } = solveByNewton(
      (fall) => fall + 2 * coast + compliance * push(fall),
      (fall) => 1 + compliance * (spring / 2 + rules[rule](squeeze, fall)[1]),
      -2 * coast,
    );
    height -= fall;
    coast = -fall - coast;
    mostIterations = Math.max(mostIterations, iterations);
  }
  return { metres, metresPerSecond, joules, mostIterations };
}
