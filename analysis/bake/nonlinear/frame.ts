// A frame may turn too far for any sum of squares, so its first mode gets one square fitted to its backbone.
import type { ReductionPlan } from '../../../engine/families/nonlinear-schema.js';
import { InputError } from '../../../engine/input-error.js';
import type { FramePlan } from '../../../engine/plans/frame-plan.js';
import { dot } from '../../algebra/vectors.js';
import { type Backbone, followBackbone } from '../../harmonic/backbone.js';
import { freeStart, viewpointOf } from '../../harmonic/free-start.js';
import { modesOfModel } from '../../harmonic/linear-modes.js';
import type { Square } from '../../reduction/reduction.js';
import { meshFrame } from '../../structures/frame/frame-mesh.js';
import { frameModel } from '../../structures/frame/frame-model.js';
import type { Place } from '../../structures/model.js';
import type { Solution } from './store.js';

const DEFAULT_MODE_COUNT = 12;
const COLUMNS = 129;
/** Of the amplitude at which it is clearly nonlinear: for a tine, a fifth of its length. */
const FITTED_SHARE = 1 / 3;
const MOST_STEPS = 20;
/** The fit holds as far as it stays this close. */
const VALID_CENTS = 2;
/**
 * With the square (l q + h q²)², ω² rises by h² A² (3/2 - 15/2 l²/ω²) at amplitude A. This share of ω² in
 * l² makes it fall by as much as it rises with none.
 */
const SOFTENING_SHARE = 0.4;

/** Even steps along the members, taken in their order. */
function placesAlong(plan: FramePlan): { places: Place[]; lengthMetres: number } {
  const { elements } = meshFrame(plan);
  const lengthMetres = elements.reduce((sum, element) => sum + element.lengthMetres, 0);
  const places = Array.from({ length: COLUMNS }, (_, column) => {
    let metres = (lengthMetres * column) / (COLUMNS - 1);
    let at = 0;
    for (; at < elements.length - 1 && metres > elements[at].lengthMetres; at++)
      metres -= elements[at].lengthMetres;
    const { start, axis } = elements[at];
    return [start[0] + metres * axis[0], start[1] + metres * axis[1]];
  });
  return { places, lengthMetres };
}

/** The rise of ω² / ω₀² for a square metre of amplitude, and how far that law holds. */
function fitGlide({ points, linearHertz, stopped }: Backbone): { rise: number; validMetres: number } {
  const used = points.filter(({ piece }) => piece === 1);
  if (used.length < 2)
    throw new InputError(`its first mode's backbone cannot be followed (${stopped ?? 'it turns at once'})`);
  // The median is not led astray by the foot of a tongue.
  const rises = used.map(
    ({ hertz, amplitudeMetres }) => ((hertz / linearHertz) ** 2 - 1) / amplitudeMetres ** 2,
  );
  const rise = rises.sort((a, b) => a - b)[rises.length >> 1];
  const strayed = used.findIndex(
    ({ cents, amplitudeMetres }) =>
      !(Math.abs(600 * Math.log2(1 + rise * amplitudeMetres ** 2) - cents) <= VALID_CENTS),
  );
  return {
    rise,
    validMetres: used[strayed < 0 ? used.length - 1 : Math.max(strayed - 1, 0)].amplitudeMetres,
  };
}

export function solveFrame(
  plan: FramePlan,
  options: ReductionPlan,
  onProgress: (share: number) => void,
): Solution {
  const model = frameModel(plan);
  const modes = modesOfModel(model, options.modeCount ?? DEFAULT_MODE_COUNT);
  const toMetres = FITTED_SHARE * freeStart(model, viewpointOf(model, {}), []).toMetres;
  const backbone = followBackbone(model, { toMetres, stepping: { mostSteps: MOST_STEPS }, onProgress });
  const { rise, validMetres } = fitGlide(backbone);
  const [{ radiansPerSecond, shape }] = modes;
  const peak = Math.abs(dot(model.probe(backbone.place), shape));
  const square: Square = {
    linear: Float64Array.of(rise < 0 ? radiansPerSecond * Math.sqrt(SOFTENING_SHARE) : 0),
    quadratic: Float64Array.of(radiansPerSecond * peak * Math.sqrt(Math.abs(rise) / 1.5)),
  };
  const { places, lengthMetres } = placesAlong(plan);
  const values = places.map((place) => {
    const probe = model.probe(place);
    return Float64Array.from(modes, (mode) => dot(probe, mode.shape));
  });
  return {
    hertz: modes.map((mode) => mode.radiansPerSecond / (2 * Math.PI)),
    squares: [square],
    coupledCount: 1,
    grid: { columns: COLUMNS, lines: 1, lengthMetres, values },
    // The mass that the first mode moves: for an even beam, all of it.
    kilograms: COLUMNS / values.reduce((sum, [value]) => sum + value * value, 0),
    thicknessMetres: model.thicknessMetres,
    scale: validMetres / peak,
    validMetres,
  };
}
