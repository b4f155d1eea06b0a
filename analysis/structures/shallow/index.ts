import type { BeamPlan, StringPlan } from '../../../engine/plans/line-plan.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import type { StructurePlan } from '../../../engine/plans/structure-plan.js';
import { beamParts } from './beam.js';
import { rectangleParts } from './rectangle.js';
import { isEven, refuseSlopingMirrors } from './rise.js';
import { type Discretisation, ShallowModel } from './shallow-model.js';
import { stringParts } from './string.js';
import { triangleParts } from './triangles.js';

export type ShallowPlan = StringPlan | BeamPlan | PlatePlan;

/** Whether it is one of the structures that `reduce` takes. */
export function isShallow(plan: StructurePlan): plan is ShallowPlan {
  return plan.type === 'string' || plan.type === 'beam' || plan.type === 'plate';
}

function plateParts(plan: PlatePlan): Discretisation {
  refuseSlopingMirrors(plan);
  const { outline, holes, elementMetres, bendingTerms, inPlaneTerms } = plan;
  const smooth = holes.length === 0 && elementMetres === undefined && plan.rise.every(isEven);
  const method =
    plan.method ?? (smooth || (bendingTerms ?? inPlaneTerms) !== undefined ? 'polynomials' : 'triangles');
  return outline.shape === 'rectangle' && method === 'polynomials'
    ? rectangleParts(plan, outline)
    : triangleParts(plan);
}

export function shallowModel(plan: ShallowPlan): ShallowModel {
  if (plan.type === 'string') return new ShallowModel(stringParts(plan));
  return new ShallowModel(plan.type === 'beam' ? beamParts(plan) : plateParts(plan));
}
