// Solves one time step's equations by a homotopy series (Baguet and Cochelin 2011, eqs. 15 to 22).
import { InputError } from '../../engine/input-error.js';
import { type BandMatrix, weightedSum } from '../algebra/band-matrix.js';
import { addScaled } from '../algebra/vectors.js';
import type { StepForce } from './step-force.js';

/**
 * `fixed` factors a matrix at every step and sums `order` terms. `frozen` keeps the matrix for as long as
 * that many terms suffice. `adaptive` sums as many as each step needs. `switching` is `frozen` until a
 * fresh matrix fails too, and `adaptive` from then on.
 */
export type Strategy = 'fixed' | 'frozen' | 'adaptive' | 'switching';

export interface SolverOptions {
  strategy?: Strategy;
  /** Of the fixed and frozen series. */
  order?: number;
  /** The most that the series' last terms may be, as a share of its sum. */
  tolerance?: number;
}

/** A series that needs more terms than this is at the edge of diverging. */
const MOST_TERMS = 200;

export class StepSolver {
  readonly cost = { factorings: 0, rightSides: 0 };
  /** The number of terms in the last step. */
  lastOrder = 0;
  private strategy: Strategy;
  private readonly order: number;
  private readonly tolerance: number;
  private kept?: { tangent: BandMatrix; factors: BandMatrix };

  /** `inertia` is the part of the step's matrix that mass and damping give. */
  constructor(
    private readonly force: StepForce,
    private readonly inertia: BandMatrix,
    private readonly scales: Float64Array,
    { strategy = 'adaptive', order = 20, tolerance = 1e-14 }: SolverOptions,
  ) {
    this.strategy = strategy;
    this.order = order;
    this.tolerance = tolerance;
  }

  /** The displacement over a step. Throws `InputError` where the series does not converge. */
  solve(start: Float64Array, unbalanced: Float64Array): Float64Array {
    const tangent = this.force.tangent(start);
    if (this.kept !== undefined && (this.strategy === 'frozen' || this.strategy === 'switching')) {
      const change = weightedSum([
        [1, tangent],
        [-1, this.kept.tangent],
      ]);
      const step = this.sum(start, unbalanced, this.kept.factors, change);
      if (step !== undefined) return step;
    }
    const factors = weightedSum([
      [1, tangent],
      [1, this.inertia],
    ]);
    factors.factor();
    this.cost.factorings++;
    this.kept = { tangent, factors };
    let step = this.sum(start, unbalanced, factors);
    if (step === undefined && this.strategy === 'switching') {
      this.strategy = 'adaptive';
      step = this.sum(start, unbalanced, factors);
    }
    if (step !== undefined) return step;
    const cure = this.strategy === 'adaptive' ? '' : ' or a higher order';
    throw new InputError(`the series of a time step does not converge; take shorter steps${cure}`);
  }

  /** `change` is how far the tangent has moved from the one that was factored (eq. 21). */
  private sum(
    start: Float64Array,
    unbalanced: Float64Array,
    factors: BandMatrix,
    change?: BandMatrix,
  ): Float64Array | undefined {
    const adaptive = this.strategy === 'adaptive';
    const expansion = this.force.expand();
    const terms = [start];
    const step = new Float64Array(start.length);
    const product = new Float64Array(start.length);
    let converged = false;
    let previous = 0;
    for (let order = 1; order <= (adaptive ? MOST_TERMS : this.order); order++) {
      const term = order === 1 ? unbalanced.slice() : expansion(terms).map((value) => -value);
      if (order > 1 && change !== undefined) {
        change.multiply(terms[order - 1], product);
        addScaled(term, -1, product);
      }
      factors.solve(term);
      terms.push(term);
      addScaled(step, 1, term);
      this.cost.rightSides++;
      this.lastOrder = order;
      // Eq. 22 on two terms, since every other term vanishes when a flat structure starts from rest.
      const length = this.length(term);
      if (!Number.isFinite(length)) return undefined;
      converged = Math.max(length, previous) <= this.tolerance * this.length(step);
      if (converged && adaptive) break;
      previous = length;
    }
    return converged ? step : undefined;
  }

  private length(vector: Float64Array): number {
    let sum = 0;
    for (let row = 0; row < vector.length; row++) sum += (vector[row] / this.scales[row]) ** 2;
    return Math.sqrt(sum);
  }
}
