// From a structure's plan to its equations. Each function throws `InputError`, whose message calls it "it".
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import type { Mode } from '../elements/modes.js';
import type { ReductionOptions } from '../reduction/reduction.js';
import type { Model } from './model.js';

/** With all its unknowns. */
export function buildModel(plan: StructurePlan): Model {
  throw new Error(`a ${plan.type} cannot be built yet`);
}

/** The lowest modes without the rigid motions, as unit-mass shapes in the unknowns of `buildModel`. */
export function linearModes(plan: StructurePlan, _count: number): Mode[] {
  throw new Error(`a ${plan.type} cannot be built yet`);
}

/** For harmonic balance and time stepping: a string, beam or plate as condensed modes, and any other whole. */
export function dynamicModel(plan: StructurePlan, _options: ReductionOptions = {}): Model {
  return buildModel(plan);
}
