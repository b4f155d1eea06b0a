import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import type { Reduction, ReductionOptions } from './reduction.js';

export type { Reduction, ReductionOptions, Square } from './reduction.js';

/** For a string, beam or plate. Throws `InputError`, whose message calls the structure "it". */
export function reduce(plan: StructurePlan, _options: ReductionOptions = {}): Reduction {
  throw new Error(`a ${plan.type} cannot be reduced yet`);
}
