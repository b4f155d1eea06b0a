import { Matrix } from 'ml-matrix';
import { factorise } from '../algebra/lu.js';
import { SquareMatrix } from '../algebra/square-matrix.js';
import { addScaled, joined, scaled } from '../algebra/vectors.js';
import type { Problem } from '../continuation/problem.js';
import { Formulas, type Term } from '../continuation/taylor.js';
import type { Point } from '../elements/polygon.js';
import { Collocation, type Nodes } from './collocation.js';

/** Δu + source(u, λ) = 0, with u = λ rimValue on the rim (Tri, Zahrouni and Potier-Ferry 2014, eqs. 1 and 2). */
interface PoissonEquation {
  source(value: Term, parameter: Term, place: Point): Term;
  rimValue?(place: Point): number;
}

/** Its unknowns are the values at the centres, and then λ. */
export function poissonProblem(nodes: Nodes, { source, rimValue }: PoissonEquation): Problem {
  const { centres, rim } = nodes;
  const size = centres.length;
  const collocation = new Collocation(nodes);
  const responses = collocation.green();
  const green = SquareMatrix.fromRows(responses.to2DArray());
  const lift = collocation.harmonic(rim.map((place) => rimValue?.(place) ?? 0));
  const sources = new Formulas(size + 1, (unknowns) =>
    centres.map((place, index) => source(unknowns[index], unknowns[size], place)),
  );
  return {
    size,
    scales: joined(new Float64Array(size).fill(Math.sqrt(size)), 1),
    residual: (point) =>
      addScaled(
        addScaled(green.multiply(sources.values(point)), 1, point.subarray(0, size)),
        -point[size],
        lift,
      ),
    linearise(point) {
      // Each source depends on its own value alone, so one direction gives every slope.
      const [, byValue] = sources.series([point, new Float64Array(size + 1).fill(1, 0, size)]);
      const [, byParameter] = sources.series([point, new Float64Array(size + 1).fill(1, size)]);
      const jacobian = responses
        .clone()
        .mulRowVector([...byValue])
        .add(Matrix.eye(size));
      return {
        factors: factorise(SquareMatrix.fromRows(jacobian.to2DArray())),
        parameterColumn: addScaled(scaled(lift, -1), 1, green.multiply(byParameter)),
      };
    },
    expand() {
      const expansion = sources.expand();
      return (terms) => green.multiply(expansion(terms));
    },
  };
}
