/** φ = stiffness * squeeze^(exponent + 1) / (exponent + 1) while the squeeze is positive, else 0. */
export class ContactPotential {
  constructor(
    readonly stiffness: number,
    readonly exponent: number,
  ) {}

  energy(squeeze: number): number {
    return (this.force(squeeze) * squeeze) / (this.exponent + 1);
  }

  force(squeeze: number): number {
    return squeeze > 0 ? this.stiffness * squeeze ** this.exponent : 0;
  }

  /** The force that does the same work over a step as the true one: (φ(from + step) - φ(from)) / step. */
  meanForce(from: number, step: number): number {
    if (from > 0 && from + step > 0 && step !== 0) {
      // The plain difference would cancel in a short step.
      return (this.energy(from) * Math.expm1((this.exponent + 1) * Math.log1p(step / from))) / step;
    }
    return step === 0 ? this.force(from) : (this.energy(from + step) - this.energy(from)) / step;
  }

  /** The derivative of `meanForce` by the step. */
  meanForceSlope(from: number, step: number): number {
    if (Math.abs(step) > 1e-6 * Math.abs(from)) {
      return (this.force(from + step) - this.meanForce(from, step)) / step;
    }
    return from > 0 ? (this.exponent * this.force(from)) / (2 * from) : 0;
  }
}

const MOST_ITERATIONS = 200;

/** Newton's method, down to rounding, for a rising and convex function. */
export function solveByNewton(
  residual: (at: number) => number,
  slope: (at: number) => number,
  guess: number,
): { root: number; iterations: number } {
  let root = guess;
  let previous = Number.POSITIVE_INFINITY;
  for (let iterations = 1; iterations <= MOST_ITERATIONS; iterations++) {
    const correction = residual(root) / slope(root);
    root -= correction;
    const size = Math.abs(correction);
    const stalled = size >= previous && size < 1e-9 * Math.abs(guess - root) + 1e-18;
    if (size <= 1e-15 * Math.abs(root) || stalled) return { root, iterations };
    previous = size;
  }
  throw new Error(`Newton's method has not converged after ${MOST_ITERATIONS} iterations`);
}
