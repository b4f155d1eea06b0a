// The extended system of folds: Baguet and Cochelin (2000), equations 21-23.
import { bordered } from '../algebra/bordered.js';
import { addScaled, axis, dot, joined, plusScaled } from '../algebra/vectors.js';
import { derivativeAlong } from './differences.js';
import { Disturbance } from './disturbance.js';
import type { Factors, Linearisation, Problem, TwoParameterProblem } from './problem.js';
import { weightsAlong } from './station.js';

/** A fold's unknowns are the problem's own, then the null vector, then the two parameters. */
export function splitFold(whole: Float64Array): { point: Float64Array; shape: Float64Array } {
  const size = whole.length / 2 - 1;
  return {
    point: joined(whole.subarray(0, size), whole.subarray(2 * size)),
    shape: whole.slice(size, 2 * size),
  };
}

/** The problem with its second parameter fixed. */
export function atSecond(family: TwoParameterProblem, second: number): Problem {
  const { expand } = family;
  return {
    size: family.size,
    scales: family.scales.slice(0, -1),
    residual: (point) => family.residual(joined(point, second)),
    linearise: (point) => family.linearise(joined(point, second)),
    expand:
      expand &&
      (() => {
        const expansion = expand.call(family);
        const longer: Float64Array[] = [];
        return (terms) => {
          for (const term of terms.slice(longer.length))
            longer.push(joined(term, longer.length === 0 ? second : 0));
          return expansion(longer);
        };
      }),
  };
}

/**
 * Bordering the singular Jacobian with the parameter's column, where the paper has the null vector, needs no
 * symmetry. It is regular at every fold, cusps included.
 */
function closedAt(
  family: TwoParameterProblem,
  { factors, parameterColumn }: Linearisation,
  shape: Float64Array,
): Factors {
  return bordered(factors, [parameterColumn], [joined(weightsAlong(family, shape), 0)]);
}

/** A problem whose path is a curve of folds, from a point near one and its null vector of unit length. */
export function foldProblem(
  family: TwoParameterProblem,
  near: Float64Array,
  nullVector: Float64Array,
): Problem {
  const { size, scales } = family;
  const disturbance = new Disturbance(
    family,
    near,
    nullVector,
    closedAt(family, family.linearise(near), nullVector),
  );
  const second = axis(size + 2, size + 1);
  const [upper, lower] = [0, size].map(
    (from) => (vector: Float64Array) => vector.subarray(from, from + size),
  );

  function linearise(whole: Float64Array): Linearisation {
    const { point, shape } = splitFold(whole);
    const own = family.linearise(point);
    const closed = closedAt(family, own, shape);
    const coupling = (move: Float64Array): Float64Array => joined(disturbance.change(point, shape, move), 0);
    // The first block fixes a move but for a multiple of `free`. The second has one equation more than the
    // null vector has unknowns, and so fixes that multiple. At a cusp it fails to.
    const free = closed.solve(axis(size + 1, size));
    const freeTurn = closed.solve(coupling(free));
    const pivot = freeTurn[size] || 1e-30;
    const multiplyOwn = own.factors.multiply?.bind(own.factors);
    const factors: Factors = {
      sign: Math.sign(freeTurn[size]),
      solve(rightSide) {
        const move = closed.solve(joined(upper(rightSide), 0));
        const turn = closed.solve(plusScaled(rightSide.subarray(size), -1, coupling(move)));
        const amount = turn[size] / pivot;
        addScaled(move, amount, free);
        return joined(upper(move), upper(addScaled(turn, -amount, freeTurn)), move[size]);
      },
      multiply:
        multiplyOwn &&
        ((vector) => {
          const first = plusScaled(multiplyOwn(upper(vector)), vector[2 * size], own.parameterColumn);
          const rest = joined(multiplyOwn(lower(vector)), dot(weightsAlong(family, shape), lower(vector)));
          return joined(first, addScaled(rest, 1, coupling(joined(upper(vector), vector[2 * size]))));
        }),
    };
    const bySecond = derivativeAlong((at) => family.residual(at), point, second, 1e-5 * scales[size + 1]);
    return { factors, parameterColumn: joined(bySecond, coupling(second)) };
  }

  return {
    size: 2 * size + 1,
    scales: joined(upper(scales), scales),
    residual(whole) {
      const { point, shape } = splitFold(whole);
      return disturbance.residual(point, shape);
    },
    linearise,
    expand: family.expand && (() => disturbance.expand(splitFold)),
  };
}
