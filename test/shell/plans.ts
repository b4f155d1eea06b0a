import { shellPlan } from '../../engine/plans/shell-plan.js';

/** Of 1 mm steel, unless told otherwise. */
export const shell = (fields: object) =>
  shellPlan.parse({ type: 'shell', thicknessMetres: 0.001, material: 'steel', ...fields });
