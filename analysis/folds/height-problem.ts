import { InputError } from '../../host-bridge/input-error.js';
import { factorise } from '../algebra/lu.js';
import { addScaled, joined, scaled } from '../algebra/vectors.js';
import type { TwoParameterProblem } from '../continuation/problem.js';
import type { Loading } from '../preload/loading.js';
import { buildModel } from '../structures/build.js';
import type { Model } from '../structures/model.js';
import type { Heights } from './heights.js';

/** A derivative by the height goes back and forth between a few. */
const KEPT_MODELS = 6;

/** Builds the structure at any height, or gives undefined where it cannot be built. */
export function modelsByHeight(heights: Heights, size: number): (metres: number) => Model | undefined {
  const kept = new Map<number, Model | undefined>();
  function build(metres: number): Model | undefined {
    if (!Number.isFinite(metres) || (metres <= 0 && !heights.signed)) return undefined;
    try {
      const model = buildModel(heights.at(metres));
      return model.size === size ? model : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
  return (metres) => {
    const model = kept.has(metres) ? kept.get(metres) : build(metres);
    kept.delete(metres);
    kept.set(metres, model);
    if (kept.size > KEPT_MODELS) kept.delete([...kept.keys()][0]);
    return model;
  };
}

/**
 * Equilibrium, with the multiple of the load and then the height as parameters. The structure is built afresh
 * at each height, so any shape can vary, but there is no series in it. A height at which it cannot be built
 * has no residual, which shortens the step that went there.
 */
export function heightProblem(
  { model: own, growing, constant }: Loading,
  modelAt: (metres: number) => Model | undefined,
  scales: Float64Array,
  heightScale: number,
): TwoParameterProblem {
  const { size } = own;
  const parameterColumn = scaled(growing, -1);
  return {
    size,
    scales: joined(scales, heightScale),
    residual(point) {
      const force = modelAt(point[size + 1])
        ?.force(point.subarray(0, size))
        .slice();
      return force
        ? addScaled(addScaled(force, -1, constant), -point[size], growing)
        : scaled(growing, Number.NaN);
    },
    linearise: (point) => ({
      factors: factorise((modelAt(point[size + 1]) ?? own).tangent(point.subarray(0, size))),
      parameterColumn,
    }),
  };
}
