import { combine, dot, joined, plusScaled, scaled } from '../algebra/vectors.js';
import { derivativeAlong } from './differences.js';
import type { Expansion, Factors, Problem } from './problem.js';
import { lengthOf, weightsAlong } from './station.js';

/** Central differences of fourth order, which are exact for polynomials up to that degree. */
const OFFSETS = [-2, -1, 1, 2];
const WEIGHTS = [1 / 12, -8 / 12, 8 / 12, -1 / 12];
const SPACINGS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
const EXACT = 1e-10;

/**
 * The Jacobian times a shape, with that product's derivative and series, all from differences of the
 * problem's own residual and series. So no problem has to supply second derivatives.
 */
export class Disturbance {
  private spacing = 1e-3;

  /** The spacing is the widest that matches the factors at a point, where `closed` borders them with one row. */
  constructor(
    private readonly problem: Problem,
    point: Float64Array,
    shape: Float64Array,
    closed: Factors,
  ) {
    const exact = closed.multiply?.(joined(shape, 0));
    if (!exact) return;
    const errors = SPACINGS.map((spacing) => {
      this.spacing = spacing;
      const misfit = plusScaled(joined(this.response(point, shape), exact[problem.size]), -1, exact);
      const error = lengthOf(problem, closed.solve(misfit).subarray(0, problem.size));
      return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error;
    });
    const enough = Math.max(EXACT, 3 * Math.min(...errors));
    this.spacing = SPACINGS[errors.findIndex((error) => error <= enough)];
  }

  response(point: Float64Array, shape: Float64Array): Float64Array {
    const samples = OFFSETS.map((offset) =>
      this.problem.residual(plusScaled(point, offset * this.spacing, shape)).slice(),
    );
    return combine(samples, scaled(WEIGHTS, 1 / this.spacing));
  }

  /** The derivative of the response as the point moves in a direction. */
  change(point: Float64Array, shape: Float64Array, direction: Float64Array): Float64Array {
    const length = lengthOf(this.problem, direction);
    if (length === 0) return new Float64Array(this.problem.size);
    const step = this.spacing / 10;
    const residual = (at: Float64Array): Float64Array => this.problem.residual(at);
    return derivativeAlong(
      (at) => derivativeAlong(residual, at, shape, step),
      point,
      direction,
      step / length,
    );
  }

  /**
   * The series of the residual, the response and half the shape's squared length, end to end. `split` takes
   * a term apart into the problem's own unknowns and the shape.
   */
  expand(split: (term: Float64Array) => { point: Float64Array; shape: Float64Array }): Expansion {
    const { problem, spacing } = this;
    const sides = [0, ...OFFSETS].map((offset) => ({
      offset,
      expansion: problem.expand?.() as Expansion,
      terms: [] as Float64Array[],
    }));
    const shapes: Float64Array[] = [];
    return (terms) => {
      for (const { point, shape } of terms.slice(shapes.length).map(split)) {
        shapes.push(shape);
        for (const side of sides) side.terms.push(plusScaled(point, side.offset * spacing, shape));
      }
      const [own, ...others] = sides.map((side) => side.expansion(side.terms).slice());
      let square = 0;
      for (let lower = 1; lower < shapes.length; lower++) {
        square += dot(weightsAlong(problem, shapes[lower]), shapes[shapes.length - lower]);
      }
      return joined(own, combine(others, scaled(WEIGHTS, 1 / spacing)), square / 2);
    };
  }

  /** The whole of those three, for a shape that should be of unit length. */
  residual(point: Float64Array, shape: Float64Array): Float64Array {
    const { problem } = this;
    return joined(
      problem.residual(point).slice(),
      this.response(point, shape),
      (lengthOf(problem, shape) ** 2 - 1) / 2,
    );
  }
}
