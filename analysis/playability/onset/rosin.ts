// The friction of engine/interactions/friction.ts in full sliding, where the bristles' adhesion is 1.
import { Formulas } from '../../continuation/taylor.js';
import type { Bowing } from '../bow-rig.js';
import type { Impedance } from './loop.js';

/** For one speed of the bow. Forces are those of the whole ribbon. */
export class Rosin {
  /** Steady friction over the bow's force. */
  private readonly coefficient: number;
  /** How much that falls for each m/s of slip. Times the force, it bounds the impedance. */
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
    this.fall = (2 * square * extra * Math.exp(-square)) / metresPerSecond;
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

  steadyDeflection(newtons: number): number {
    return (this.coefficient * newtons) / this.bowing.bristleStiffness;
  }

  /** For small changes of the slip. */
  impedance(newtons: number): Impedance {
    const steady = [this.bowing.metresPerSecond, this.steadyDeflection(newtons), Math.log(newtons)];
    const [bySlip, byDeflection] = this.law.derivatives(steady);
    return { direct: bySlip[0], lagging: byDeflection[0] * bySlip[1], lagRadians: -byDeflection[1] };
  }
}
