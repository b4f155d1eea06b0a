import { InputError } from '../../engine/input-error.js';
import { addScaled, joined, largest } from '../algebra/vectors.js';
import { followPath, type Path, type PathOptions } from '../continuation/follow.js';
import type { Problem } from '../continuation/problem.js';
import { staticProblem } from '../structures/statics.js';
import type { Loading } from './loading.js';

function underConstantLoads({ model, constant }: Loading, { cancelled }: PathOptions): Float64Array {
  const start = new Float64Array(model.size + 1);
  if (largest(constant) === 0) return start;
  const targets = [{ of: model.size, value: 1, stop: true }];
  const path = followPath(staticProblem(model, constant), start, { targets, cancelled });
  if (path.end === 'cancelled') return start;
  if (path.end !== 'reached')
    throw new InputError(`it cannot bear its constant loads. ${path.stopped ?? ''}`);
  return joined(path.events[0].point.subarray(0, model.size), 0);
}

/** Applies the constant loads, and then follows the growing ones. */
export function followLoading(loading: Loading, options: PathOptions): { problem: Problem; path: Path } {
  const growing = staticProblem(loading.model, loading.growing);
  const problem: Problem = {
    ...growing,
    residual: (point) => addScaled(growing.residual(point), -1, loading.constant),
  };
  return { problem, path: followPath(problem, underConstantLoads(loading, options), options) };
}
