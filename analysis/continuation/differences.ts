import { addScaled, plusScaled } from '../algebra/vectors.js';

/** Of second order: good to ten digits or so, when `step` moves the point by 1e-5 of its scales. */
export function derivativeAlong(
  value: (point: Float64Array) => Float64Array,
  point: Float64Array,
  direction: Float64Array,
  step = 1e-5,
): Float64Array {
  const ahead = value(plusScaled(point, step, direction)).slice();
  return addScaled(ahead, -1, value(plusScaled(point, -step, direction))).map((rise) => rise / (2 * step));
}
