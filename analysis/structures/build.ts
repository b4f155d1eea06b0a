// From a structure's plan to its equations. Each function throws `InputError`, whose message calls it "it".
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import type { Mode } from '../elements/modes.js';
import { drumheadModel } from '../meshless/drumhead.js';
import { ModalModel } from '../reduction/modal-model.js';
import { reduce } from '../reduction/reduce.js';
import type { ReductionOptions } from '../reduction/reduction.js';
import { frameModel } from './frame/frame-model.js';
import type { Model } from './model.js';
import { NaturalModes } from './natural-modes.js';
import { isShallow, shallowModel } from './shallow/index.js';
import { shellModel } from './shell/model.js';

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

/**
 * The lowest modes without the rigid motions, as unit-mass shapes in the unknowns of `buildModel`. Those of a
 * beam or plate are its modes of bending, with no inertia in the plane.
 */
export function linearModes(plan: StructurePlan, count: number): Mode[] {
  return new NaturalModes(buildModel(plan), count).modes;
}

/** For harmonic balance and time stepping: a string, beam or plate as condensed modes, and any other whole. */
export function dynamicModel(plan: StructurePlan, options: ReductionOptions = {}): Model {
  return isShallow(plan) ? new ModalModel(reduce(plan, options)) : buildModel(plan);
}
