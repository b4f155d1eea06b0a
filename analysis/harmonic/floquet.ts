// Floquet exponents by Hill's method: a disturbance is a periodic motion, in the balance's own harmonics,
// times exp(λt). The few λ near zero come from Arnoldi's iteration on one banded factorisation.
import { factorise } from '../algebra/lu.js';
import { addScaled, joined, patternless, scaled } from '../algebra/vectors.js';
import { Arnoldi } from './arnoldi.js';
import { Balance } from './balance.js';
import { slopeOf, timesEachTerm } from './term-operators.js';

/** In units of the motion's angular frequency. */
interface Exponent {
  real: number;
  imaginary: number;
}

/** A disturbance that grows by less in a cycle takes over 20,000 cycles to grow tenfold. */
const NEGLIGIBLE_GROWTH = 1e-4;
/** The exponents are sought around this one: off the imaginary axis, along which most of them lie. */
const SHIFT = 0.23;
/** Truncation moves an exponent on the strip's edge a little way out of it. */
const STRIP_MARGIN = 1.1;
const TOLERANCE = 1e-6;
const FIRST_STEPS = 16;
const MOST_STEPS = 200;

/** The stability of a balance's solutions, against disturbances in any mode below its top harmonic. */
export class Floquet {
  private readonly whole: Balance;
  /** They weigh the unknowns by their mass, so that their units do not matter. */
  private readonly weights: Float64Array;
  /** Every multiplier has an exponent this near the real axis. With odd harmonics they repeat half as often. */
  private readonly strip: number;
  /** Neighbouring solutions need about as many. */
  private steps = FIRST_STEPS;

  /** Throws `InputError` if the balance is too large once it has sines. */
  constructor(private readonly balance: Balance) {
    const { model, basis, settings } = balance;
    this.whole = basis.sines ? balance : new Balance(model, settings, true);
    const count = this.whole.basis.terms.length;
    this.weights = Float64Array.from({ length: this.whole.size }, (_, at) =>
      Math.sqrt(model.mass.entries[Math.floor(at / count) * (model.mass.reach + 1)]),
    );
    this.strip = STRIP_MARGIN * (basis.allOdd ? 1 : 0.5);
  }

  /** A multiplier is exp(2π × exponent). The two that merely lead to a neighbouring free motion are left out. */
  exponents(point: Float64Array): Exponent[] {
    const operator = this.operatorAt(point);
    // Two steps rid the start of the stiffest motions, which would waste the basis.
    const arnoldi = new Arnoldi(operator, operator(operator(patternless(2 * this.whole.size))));
    const radius = Math.hypot(this.strip, SHIFT);
    for (; ; this.steps = Math.ceil(1.25 * this.steps)) {
      arnoldi.growTo(this.steps);
      const all = arnoldi.eigenpairs().map(({ real, imaginary, residual, parts }) => {
        const square = real ** 2 + imaginary ** 2;
        const settled = residual <= TOLERANCE * Math.sqrt(square);
        return { real: SHIFT + real / square, imaginary: -imaginary / square, settled, parts };
      });
      const unsettled = all.some(
        (one) => !one.settled && Math.hypot(one.real - SHIFT, one.imaginary) < radius,
      );
      if (unsettled && !arnoldi.exhausted && this.steps < MOST_STEPS) continue;
      return all
        .filter(({ settled, imaginary }) => settled && Math.abs(imaginary) <= this.strip)
        .sort((a, b) => Math.hypot(a.real, a.imaginary) - Math.hypot(b.real, b.imaginary))
        .slice(this.balance.settings.load ? 0 : 2)
        .filter(({ real, parts }) => real < 1e-9 || !this.whole.basis.aliased(parts()))
        .map(({ real, imaginary }) => ({ real, imaginary }));
    }
  }

  /** The share by which the worst disturbance grows in a cycle, or 0 if none grows to speak of. */
  growthPerCycle(point: Float64Array): number {
    const growth = Math.expm1(2 * Math.PI * Math.max(...this.exponents(point).map(({ real }) => real)));
    return growth > NEGLIGIBLE_GROWTH ? growth : 0;
  }

  /** Its eigenvalues are 1 / (λ - shift), and its vectors a disturbance and λ - shift times it. */
  private operatorAt(point: Float64Array): (vector: Float64Array) => Float64Array {
    const { whole, weights } = this;
    const { basis, model, size, damping } = whole;
    const radians = point[this.balance.size];
    const factors = factorise(
      whole.jacobian(joined(basis.from(this.balance.basis, point), radians), SHIFT * radians),
    );
    return (vector) => {
      const [shape, rate] = [new Float64Array(size), new Float64Array(size)];
      for (let at = 0; at < size; at++) {
        shape[at] = vector[at] / weights[at];
        rate[at] = vector[size + at] / weights[at] + 2 * SHIFT * shape[at];
      }
      const force = scaled(
        timesEachTerm(model.mass, addScaled(rate, 2, slopeOf(basis, shape))),
        radians ** 2,
      );
      if (damping.viscous) addScaled(force, radians, timesEachTerm(damping.viscous, shape));
      if (damping.frequencyScaled) addScaled(force, 1, timesEachTerm(damping.frequencyScaled, shape));
      const next = factors.solve(force);
      for (let at = 0; at < size; at++) next[at] *= -weights[at];
      return joined(next, vector.subarray(0, size));
    };
  }
}
