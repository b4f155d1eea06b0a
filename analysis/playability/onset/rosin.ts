// The friction of engine/interactions/friction.ts in full sliding, where the bristles' adhesion is 1.
import { Formulas } from '../../continuation/taylor.js';
import type { Bowing } from '../bow-rig.js';

/** For one speed of the bow. Forces are those of the whole ribbon. */
export class Rosin {
  /** Steady friction over the bow's force. */
  readonly coefficient: number;
  /** The share by which that falls, for a share by which the slip rises. */
  readonly fall: number;
  /** From the slip, the bristles' deflection and the logarithm of the force: the friction, and the bristles' rate. */
  readonly law: Formulas;

  constructor(
    readonly bowing: Bowing,
    unitStribeck: number,
  ) {
    const { metresPerSecond, slidingFriction, bristleStiffness, bristleDamping } = bowing;
    const extra = Math.max(bowing.staticFriction - slidingFriction, 0);
    const stribeck = unitStribeck * metresPerSecond ** bowing.stribeckTracking;
    const square = (metresPerSecond / stribeck) ** 2;
    this.coefficient = slidingFriction + extra * Math.exp(-square);
    this.fall = (2 * square * extra * Math.exp(-square)) / this.coefficient;
    // Matusiak, Chatziioannou and van Walstijn (2025), eqs. 6 to 9 and 14.
    this.law = new Formulas(3, ([slip, deflection, logNewtons]) => {
      const newtons = logNewtons.exp();
      const steady = slip
        .over(stribeck)
        .power(2)
        .times(-1)
        .exp()
        .times(extra)
        .plus(slidingFriction)
        .times(newtons);
      const elastic = deflection.times(bristleStiffness);
      const rate = slip.minus(slip.times(elastic).over(steady));
      const easing = slip
        .times(bristleDamping / slidingFriction)
        .over(newtons)
        .power(2)
        .plus(1)
        .sqrt();
      return [elastic.plus(rate.times(bristleDamping).over(easing)), rate];
    });
  }

  /**
   * Small motions of an admittance Y keep their size if s + c = fall (σ0 + σ1 s) Y at s = i ω, with
   * c = speed σ0 / friction. This is the force that meets the real part, and what is left of the imaginary.
   */
  balance(radians: number, conductance: number, susceptance: number): { newtons: number; excess: number } {
    const { metresPerSecond, slidingFriction, bristleStiffness, bristleDamping } = this.bowing;
    let newtons = Number.POSITIVE_INFINITY;
    let drag = 0;
    for (let round = 0; round < 4; round++) {
      const creep = this.fall * (bristleStiffness * conductance - drag * susceptance);
      newtons = creep > 0 ? (metresPerSecond * bristleStiffness) / (this.coefficient * creep) : Infinity;
      const share = (metresPerSecond * bristleDamping) / (slidingFriction * newtons);
      drag = (radians * bristleDamping) / Math.sqrt(1 + share * share);
    }
    return { newtons, excess: this.fall * (bristleStiffness * susceptance + drag * conductance) - radians };
  }
}
