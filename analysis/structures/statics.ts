import { factoriseSymmetric } from '../algebra/symmetric.js';
import { addScaled, joined, largest, scaled } from '../algebra/vectors.js';
import type { Problem } from '../continuation/problem.js';
import type { Model } from './model.js';

/**
 * Equilibrium under a multiple of a load: force(q) = λ load, in the unknowns (q, λ). Unless it is given, the
 * scale of λ is the multiple that would take a linear structure as far as the model's own scales.
 */
export function staticProblem(model: Model, load: Float64Array, loadScale?: number): Required<Problem> {
  const { size } = model;
  const parameterColumn = scaled(load, -1);
  return {
    size,
    scales: joined(model.scales, loadScale ?? linearLoadScale(model, load)),
    residual: (point) => addScaled(model.force(point.subarray(0, size)).slice(), -point[size], load),
    linearise: (point) => ({
      factors: factoriseSymmetric(model.tangent(point.subarray(0, size))),
      parameterColumn,
    }),
    expand() {
      const expansion = model.expand();
      const displacements: Float64Array[] = [];
      return (terms) => {
        for (const term of terms.slice(displacements.length)) displacements.push(term.subarray(0, size));
        return expansion(displacements);
      };
    },
  };
}

function linearLoadScale(model: Model, load: Float64Array): number {
  const response = factoriseSymmetric(model.tangent(new Float64Array(model.size))).solve(load);
  return 1 / largest(response.map((value, index) => value / model.scales[index]));
}
