// From a structure's plan to its equations. Each function throws `InputError`, whose message calls it "it".
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import type { Mode } from '../elements/modes.js';
import { drumheadModel } from '../meshless/drumhead.js';
import { ModalModel } from '../reduction/modal-model.js';
import { reduce } from '../reduction/reduce.js';
import type { ReductionOptions } from '../reduction/reduction.js';
import { frameModel } from './frame/frame-model.js';
import type { Model } from './model.js';
import { oriented, type PlacedMode } from './orient.js';
import { Condensation } from './shallow/condensation.js';
import { isShallow, shallowModel } from './shallow/index.js';
import { ShallowModel } from './shallow/shallow-model.js';
import { shellModel } from './shell/model.js';
import { Subset } from './subset.js';
import { spectrumOf, type Vibration } from './vibration.js';

const RIGID_MOTIONS_IN_SPACE = 6;
/** A mode that symmetry gives the last one's frequency must be found too, to tell the two apart. */
const SPARE_MODES = 2;

/** With all its unknowns. */
export function buildModel(plan: StructurePlan): Model {
  switch (plan.type) {
    case 'frame':
      return frameModel(plan);
    case 'membrane':
      return drumheadModel(plan);
    case 'shell':
      return shellModel(plan);
    default:
      return shallowModel(plan);
  }
}

function wholeVibration(model: Model): Vibration {
  return {
    stiffness: model.tangent(new Float64Array(model.size)),
    mass: model.mass,
    moving: new Subset(Array.from(model.scales, () => true)),
    uncoupled: false,
    mostRigid: RIGID_MOTIONS_IN_SPACE,
    refinement: 'give it more elements',
  };
}

/** As `linearModes`, for a model that is already built, with the count of rigid motions that it left out. */
export function modesOf(
  model: Model,
  count: number,
  { upTo = count, onProgress }: { upTo?: number; onProgress?(share: number): void } = {},
): { modes: PlacedMode[]; rigidCount: number } {
  const condensation = model instanceof ShallowModel ? new Condensation(model) : undefined;
  const vibration = condensation?.vibration() ?? wholeVibration(model);
  const { modes, rigidCount } = spectrumOf(vibration, count, { upTo: upTo + SPARE_MODES, onProgress });
  const shapes = modes.map(({ shape }) => shape);
  const completed = (condensation?.completed(shapes) ?? shapes).map((shape, at) => ({ ...modes[at], shape }));
  return { modes: oriented(model, completed).slice(0, upTo), rigidCount };
}

/**
 * The lowest modes without the rigid motions, as unit-mass shapes in the unknowns of `buildModel`. Those of a
 * beam or plate are its modes of bending, with no inertia in the plane.
 */
export function linearModes(plan: StructurePlan, count: number): Mode[] {
  return modesOf(buildModel(plan), count).modes;
}

/** For harmonic balance and time stepping: a string, beam or plate as condensed modes, and any other whole. */
export function dynamicModel(plan: StructurePlan, options: ReductionOptions = {}): Model {
  return isShallow(plan) ? new ModalModel(reduce(plan, options)) : buildModel(plan);
}
