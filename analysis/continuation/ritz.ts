import { findRoot } from '../algebra/brent.js';
import { Qr } from '../algebra/qr.js';
import { addScaled, axis, combine, dot, joined, norm } from '../algebra/vectors.js';
import { chain } from './curves.js';
import { derivativeAlong } from './differences.js';
import { denseLinearisation } from './formula-problem.js';
import { correct } from './newton.js';
import { padeStep } from './pade.js';
import { type Curve, type Settings, type Step, withDefaults } from './path.js';
import type { Expansion, Problem } from './problem.js';
import { seriesStep } from './series.js';
import { distance, type Station, weightsAlong } from './station.js';

const MOST_PIECES = 16;
/** The reduced path is followed more closely than it need match the whole one. */
const CLOSER = 10;
/** Pieces shrink towards a bifurcation, which the next series steps over better from further off. */
const SHORTEST_SHARE = 0.1;

/** The equations projected on a few shapes, in the amounts of each shape and of the last, which is the parameter's. */
function reducedProblem(problem: Problem, start: Float64Array, shapes: readonly Float64Array[]): Problem {
  const size = shapes.length - 1;
  const lift = (amounts: Float64Array): Float64Array => addScaled(combine(shapes, amounts), 1, start);
  const project = (residual: Float64Array): Float64Array =>
    Float64Array.from(shapes.slice(0, size), (shape) => dot(residual, shape));
  const residual = (amounts: Float64Array): Float64Array => project(problem.residual(lift(amounts)));
  return {
    size,
    scales: new Float64Array(size + 1).fill(1),
    residual,
    linearise: (amounts) =>
      denseLinearisation(shapes.map((_, index) => derivativeAlong(residual, amounts, axis(size + 1, index)))),
    expand() {
      const expansion = problem.expand?.() as Expansion;
      const lifted: Float64Array[] = [];
      return (terms) => {
        for (const term of terms.slice(lifted.length)) {
          lifted.push(lifted.length === 0 ? lift(term) : combine(shapes, term));
        }
        return project(expansion(lifted));
      };
    },
  };
}

/**
 * Takes a series' terms as a Ritz basis, and follows the reduced problem for as long as it satisfies the
 * whole one (Najah, Cochelin, Damil and Potier-Ferry 1998, section 2.3). The reduced equations are evaluated
 * by projection, not tabulated, so they may be of any degree.
 */
export function ritzStep(station: Station, series: Step, settings: Settings, longest: number): Step {
  const { problem, point: start } = station;
  const { size, scales } = problem;
  const measured = series.terms
    .slice(1)
    .map((term) => term.slice(0, size).map((x, index) => x / scales[index]));
  const basis = new Qr(measured)
    .basis()
    .map((shape) => joined(shape, 0).map((x, index) => x * scales[index]));
  if (basis.length === 0 || !(series.length > 0)) return series;
  const shapes = [...basis, axis(size + 1, size, scales[size])];
  const reduced = reducedProblem(problem, start, shapes);
  const factors = station.closedBy();
  const drift = factors.solve(joined(problem.residual(start), 0));
  const excess = (point: Float64Array): number => {
    const residual = problem.residual(point);
    const travelled = distance(problem, start, point);
    const error =
      settings.residualTolerance === undefined
        ? distance(problem, drift, factors.solve(joined(residual, 0))) / (settings.tolerance * travelled || 1)
        : norm(residual) / settings.residualTolerance;
    return Math.max(error, travelled / longest) - 1;
  };

  const fine = withDefaults({ order: 16, tolerance: settings.tolerance / CLOSER });
  const pieces: Curve[] = [];
  let amounts: Float64Array = new Float64Array(shapes.length);
  let rising: Float64Array = Float64Array.from(shapes, (shape) =>
    dot(shape, weightsAlong(problem, station.tangent)),
  );
  while (pieces.length < MOST_PIECES) {
    const from = correct(reduced, amounts, rising, { above: fine.correctAbove });
    const step = from && padeStep(reduced, seriesStep(from, fine, longest), fine, longest);
    if (!step || !(step.length > SHORTEST_SHARE * Math.max(0, ...pieces.map(({ length }) => length)))) break;
    const at = (a: number): Float64Array => addScaled(combine(shapes, step.at(a)), 1, start);
    const endExcess = excess(at(step.length));
    if (Number.isNaN(endExcess)) break;
    const length =
      endExcess > 0
        ? findRoot((a) => (a > 0 ? excess(at(a)) : -1), 0, step.length, 1e-3 * step.length)
        : step.length;
    pieces.push({ length, at, slope: (a) => combine(shapes, step.slope(a)) });
    if (endExcess > 0) break;
    amounts = step.at(length);
    rising = step.slope(length);
  }
  const reach = (curve: Curve): number => distance(problem, start, curve.at(curve.length));
  const whole = chain(pieces);
  return whole.length > 0 && reach(whole) > reach(series)
    ? { ...whole, method: 'ritz', terms: series.terms }
    : series;
}

/** Gives each point of a step the load that satisfies the equations projected on the tangent (equation 9). */
export function withProjectedLoad({ problem, tangent, linearisation }: Station, step: Step): Step {
  const give = dot(linearisation.parameterColumn, tangent);
  if (give === 0) return step;
  return {
    ...step,
    at(a) {
      const point = step.at(a);
      point[problem.size] -= dot(problem.residual(point), tangent) / give;
      return point;
    },
  };
}
