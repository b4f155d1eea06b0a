// The stiffness indicator: Baguet and Cochelin (2000), equations 18 and 19.
import { bordered } from '../algebra/bordered.js';
import { addScaled, joined, patternless, plusScaled, scaled } from '../algebra/vectors.js';
import { Disturbance } from './disturbance.js';
import { followPath } from './follow.js';
import type { Path, PathOptions } from './path.js';
import type { Factors, Problem } from './problem.js';
import { lengthOf, unit, weightsAlong } from './station.js';

interface Stiffness {
  /** On the problem's own path. */
  point: Float64Array;
  /** The multiple of the trial load that holds a disturbance of unit length, as a share of that at the start. */
  stiffness: number;
  /** That disturbance. Where the stiffness vanishes, it is the null vector. */
  shape: Float64Array;
}

interface StiffnessPath extends Pick<Path, 'end' | 'stopped'> {
  points: Stiffness[];
  /** The zeros of the stiffness: folds and bifurcations alike. */
  critical: Stiffness[];
}

/** Targets and limits are not offered, since the path has more unknowns than the problem. */
type StiffnessOptions = Pick<
  PathOptions,
  'method' | 'order' | 'tolerance' | 'longestStep' | 'mostSteps' | 'samplesPerStep' | 'until' | 'cancelled'
> & {
  /** It must have some share in every mode of interest. Left out, it has no pattern. */
  trialLoad?: Float64Array;
};

/** The problem and its disturbance as one, in the unknowns (u, shape, stiffness, parameter). */
function indicatorProblem(problem: Problem, disturbance: Disturbance, load: Float64Array): Problem {
  const { size, scales } = problem;
  const column = scaled(load, -1);
  const lower = (vector: Float64Array): Float64Array => vector.subarray(size, 2 * size + 1);
  return {
    size: 2 * size + 1,
    scales: joined(scales.subarray(0, size), scales.subarray(0, size), 1, scales[size]),
    residual(whole) {
      const { point, shape, stiffness } = split(whole);
      const residual = disturbance.residual(point, shape);
      addScaled(lower(residual), stiffness, column);
      return residual;
    },
    linearise(whole) {
      const { point, shape } = split(whole);
      const { factors, parameterColumn } = problem.linearise(point);
      const closed = bordered(factors, [column], [joined(weightsAlong(problem, shape), 0)]);
      const coupling = (move: Float64Array, parameter = 0): Float64Array =>
        joined(disturbance.change(point, shape, joined(move, parameter)), 0);
      const both: Factors = {
        sign: factors.sign * closed.sign,
        solve(rightSide) {
          const move = factors.solve(rightSide.subarray(0, size));
          return joined(move, closed.solve(plusScaled(lower(rightSide), -1, coupling(move))));
        },
      };
      return { factors: both, parameterColumn: joined(parameterColumn, coupling(new Float64Array(size), 1)) };
    },
    expand: problem.expand && (() => disturbance.expand(split)),
  };
}

function split(whole: Float64Array): Stiffness {
  const size = whole.length / 2 - 1;
  return {
    point: joined(whole.subarray(0, size), whole[2 * size + 1]),
    shape: whole.slice(size, 2 * size),
    stiffness: whole[2 * size],
  };
}

/** Follows a path from a regular solution together with its stiffness against a trial load, in the same series. */
export function followStiffness(
  problem: Problem,
  start: Float64Array,
  options: StiffnessOptions = {},
): StiffnessPath {
  const { size } = problem;
  const { trialLoad = patternless(size), until, ...rest } = options;
  const { factors } = problem.linearise(start);
  const response = factors.solve(trialLoad);
  const load = scaled(trialLoad, 1 / lengthOf(problem, response));
  const shape = unit(problem, response);
  const closed = bordered(factors, [load], [joined(weightsAlong(problem, shape), 0)]);
  const whole = indicatorProblem(problem, new Disturbance(problem, start, shape, closed), load);
  const { points, events, end, stopped } = followPath(
    whole,
    joined(start.subarray(0, size), shape, 1, start[size]),
    {
      ...rest,
      // Newton's method is singular at a zero, so it is read from the series.
      targets: [{ of: 2 * size, value: 0, rough: true }],
      until: until && ((point) => until(split(point).point)),
    },
  );
  return {
    points: points.map(({ point }) => split(point)),
    critical: events.map(({ point }) => split(point)),
    end,
    stopped,
  };
}
