// Strings, beams and plates: their stretching is a sum of squares as it stands.
import type { ReductionPlan } from '../../../engine/families/nonlinear-schema.js';
import { InputError } from '../../../engine/input-error.js';
import type { BeamPlan, StringPlan } from '../../../engine/plans/line-plan.js';
import type { OutlinePlan } from '../../../engine/plans/outline-plan.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import { type Reduction, reduce } from '../../reduction/reduce.js';
import type { Place } from '../../structures/model.js';
import type { ShapeGrid, Solution } from './store.js';

type Plan = StringPlan | BeamPlan | PlatePlan;

const DEFAULT_MODE_COUNTS = { plate: 64, string: 32, beam: 12 };
/** Places to a half wave of the highest mode, about. A plate's take more room. */
const LINE_PLACES = 8;
const PLATE_PLACES = 3;
const LEAST_INTERVALS = 16;
/** The theory neglects squared slopes against 1, which here is 4%. */
const VALID_SLOPE = 0.2;

/** The least x and y, and the extents along them. */
function boxOf(outline: OutlinePlan): number[] {
  if (outline.shape === 'polygon') {
    const [xs, ys] = [0, 1].map((axis) => outline.cornersMetres.map((corner) => corner[axis]));
    const [left, bottom] = [Math.min(...xs), Math.min(...ys)];
    return [left, bottom, Math.max(...xs) - left, Math.max(...ys) - bottom];
  }
  const [length, width] =
    outline.shape === 'disc'
      ? [2 * outline.radiusMetres, 2 * outline.radiusMetres]
      : [outline.lengthMetres, outline.widthMetres];
  return [outline.centreMetres[0] - length / 2, outline.centreMetres[1] - width / 2, length, width];
}

/** A place beyond the rim, or in a hole, stands for the nearest one on the plate. */
function shapesNear(reduction: Reduction, place: Place): Float64Array {
  try {
    return reduction.shapesAt(place);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const distance = (other: Place): number => Math.hypot(...place.map((value, axis) => value - other[axis]));
    return reduction.shapesAt(
      reduction.places.reduce((best, other) => (distance(other) < distance(best) ? other : best)),
    );
  }
}

/** Also gives the steepest slope of the first mode. */
function gridOf(plan: Plan, reduction: Reduction): ShapeGrid & { slope: number } {
  const count = reduction.hertz.length;
  const [left, bottom, length, width] =
    plan.type === 'plate' ? boxOf(plan.outline) : [0, 0, plan.lengthMetres, 0];
  // An even number of intervals puts a place on each centre line.
  const placesFor = (intervals: number): number =>
    2 * Math.ceil(Math.max(intervals, LEAST_INTERVALS) / 2) + 1;
  const along = (aspect: number): number =>
    placesFor(PLATE_PLACES * Math.min(Math.sqrt(count * aspect), count));
  const columns = width > 0 ? along(length / width) : placesFor(Math.min(LINE_PLACES * count, 512));
  const lines = width > 0 ? along(width / length) : 1;
  const [dx, dy] = [length / (columns - 1), width / (lines - 1)];
  const values = Array.from({ length: columns * lines }, (_, at) => {
    const x = left + (at % columns) * dx;
    return shapesNear(reduction, width > 0 ? [x, bottom + Math.floor(at / columns) * dy] : [x]);
  });
  const slope = values.reduce((most, [value], at) => {
    const alongX = at % columns > 0 ? (value - values[at - 1][0]) / dx : 0;
    return Math.max(most, Math.hypot(alongX, at >= columns ? (value - values[at - columns][0]) / dy : 0));
  }, 0);
  return { columns, lines, lengthMetres: length, values, slope };
}

export function solveSlender(
  plan: Plan,
  options: ReductionPlan,
  onProgress: (share: number) => void,
): Solution {
  const usual = Math.min(DEFAULT_MODE_COUNTS[plan.type], plan.type === 'string' ? plan.partials : Infinity);
  const { modeCount = usual, squareCount = modeCount, thicknesses } = options;
  const reduction = reduce(plan, { modeCount, squareCount, thicknesses, onProgress });
  const { hertz, squares, kilograms, thicknessMetres, scales, peaks } = reduction;
  const grid = gridOf(plan, reduction);
  return {
    hertz,
    squares,
    coupledCount: hertz.length,
    grid,
    kilograms,
    thicknessMetres,
    scale: scales[0],
    validMetres: (VALID_SLOPE * peaks[0]) / grid.slope,
  };
}
