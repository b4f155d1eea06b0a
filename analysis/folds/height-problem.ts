// Equilibrium with the height as a second parameter: Baguet and Cochelin (2000), section 3.4.

import { InputError } from '../../engine/input-error.js';
import { BandMatrix } from '../algebra/band-matrix.js';
import { factoriseSymmetric } from '../algebra/symmetric.js';
import { addScaled, combine, joined, scaled } from '../algebra/vectors.js';
import type { Expansion, TwoParameterProblem } from '../continuation/problem.js';
import { lengthOf } from '../continuation/station.js';
import { Formulas } from '../continuation/taylor.js';
import type { Loading } from '../preload/loading.js';
import { buildModel } from '../structures/build.js';
import type { Model } from '../structures/model.js';
import type { Heights } from './heights.js';

/** A shallow structure's force is quadratic in its height, so three are exact. A shell needs a few more. */
const MODEL_COUNTS = [3, 5, 7, 9];
/** As a share of the displacement. */
const ACCURACY = 1e-4;

/** A structure at every height of a range, as the polynomial through a few that are built. */
class Blend {
  private readonly models: Model[];
  private readonly weights: Formulas;

  constructor(heights: Heights, [low, high]: readonly number[], count: number) {
    const nodes = Array.from(
      { length: count },
      (_, at) => low + (high - low) * Math.sin((Math.PI * (at + 0.5)) / (2 * count)) ** 2,
    );
    this.models = nodes.map((metres) => buildModel(heights.at(metres)));
    // Lagrange's polynomials, on Chebyshev's nodes.
    this.weights = new Formulas(1, ([metres]) =>
      nodes.map((own) =>
        nodes
          .filter((other) => other !== own)
          .map((other) => metres.minus(other).over(own - other))
          .reduce((product, factor) => product.times(factor)),
      ),
    );
  }

  force(displacement: Float64Array, metres: number): Float64Array {
    return combine(
      this.models.map((model) => model.force(displacement)),
      this.weights.values([metres]),
    );
  }

  tangent(displacement: Float64Array, metres: number): BandMatrix {
    const tangents = this.models.map((model) => model.tangent(displacement));
    const sum = new BandMatrix(tangents[0].size, tangents[0].reach);
    for (const [at, weight] of this.weights.values([metres]).entries())
      addScaled(sum.entries, weight, tangents[at].entries);
    return sum;
  }

  /** The terms hold the displacement first and the height last. */
  expand(): Expansion {
    const { size } = this.models[0];
    const displacements: Float64Array[] = [];
    let parts: { expansion: Expansion; tangent: BandMatrix; forces: Float64Array[] }[] = [];
    return (terms) => {
      const order = terms.length;
      for (const term of terms.slice(displacements.length)) displacements.push(term.subarray(0, size));
      if (order === 2) {
        parts = this.models.map((model) => ({
          expansion: model.expand(),
          tangent: model.tangent(displacements[0]),
          forces: [model.force(displacements[0]), new Float64Array(size)],
        }));
      }
      const weights = this.weights.series([...terms.map((term) => term.subarray(-1)), [0]]);
      const [rest, linear] = [new Float64Array(size), new Float64Array(size)];
      for (const [at, { expansion, tangent, forces }] of parts.entries()) {
        tangent.multiply(displacements[order - 1], linear);
        addScaled(forces[order - 1], 1, linear);
        forces.push(expansion(displacements).slice());
        for (const [power, force] of forces.entries()) addScaled(rest, weights[order - power][at], force);
      }
      return rest;
    };
  }
}

/** The blend of fewest models that matches the true structure, bent as given, at the tall end of the range. */
export function blendOf(heights: Heights, range: readonly number[], displacement: Float64Array): Blend {
  const metres = Math.abs(range[0]) > Math.abs(range[1]) ? range[0] : range[1];
  const model = buildModel(heights.at(metres));
  const stiffness = factoriseSymmetric(model.tangent(new Float64Array(model.size)));
  for (const count of MODEL_COUNTS) {
    const blend = new Blend(heights, range, count);
    const misfit = stiffness.solve(
      addScaled(blend.force(displacement, metres), -1, model.force(displacement)),
    );
    if (lengthOf(model, misfit) < ACCURACY * lengthOf(model, displacement)) return blend;
  }
  throw new InputError('its shape changes too much over those heights; ask for a narrower range');
}

/** Its parameters are the multiple of the load, and then the height. */
export function heightProblem(
  blend: Blend,
  { growing, constant }: Loading,
  scales: Float64Array,
  heightScale: number,
): TwoParameterProblem {
  const size = growing.length;
  const parameterColumn = scaled(growing, -1);
  return {
    size,
    scales: joined(scales, heightScale),
    residual: (point) =>
      addScaled(
        addScaled(blend.force(point.subarray(0, size), point[size + 1]), -1, constant),
        -point[size],
        growing,
      ),
    linearise: (point) => ({
      factors: factoriseSymmetric(blend.tangent(point.subarray(0, size), point[size + 1])),
      parameterColumn,
    }),
    expand: () => blend.expand(),
  };
}
