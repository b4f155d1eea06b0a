// The scales by which Givois et al. (2019, eqs 2 and 52) make a structure's equations dimensionless.
import { materialConstants } from '../../engine/plans/material-plan.js';
import type { OutlinePlan } from '../../engine/plans/outline-plan.js';
import type { ShallowPlan } from '../structures/shallow/index.js';
import { sectionOf } from '../structures/shallow/section.js';

export interface Units {
  lengthMetres: number;
  /** Of a unit length, or a unit square. */
  kilograms: number;
  bendingSeconds: number;
  stretchingSeconds: number;
  /** ε: 12 for a beam, and 12 (1 - ν²) for a plate. */
  nonlinearity: number;
}

/** A disc's radius, half an ellipse's length, and otherwise the extent along x. */
function lengthOf(outline: OutlinePlan): number {
  if (outline.shape === 'disc') return outline.radiusMetres;
  if (outline.shape !== 'polygon') return outline.lengthMetres / (outline.shape === 'ellipse' ? 2 : 1);
  const xs = outline.cornersMetres.map(([x]) => x);
  return Math.max(...xs) - Math.min(...xs);
}

/** For each metre or square metre: the mass, and the stiffness against bending and against stretching. */
function propertiesOf(plan: ShallowPlan, length: number): number[] {
  if (plan.type === 'string')
    return [plan.kilogramsPerMetre, plan.tensionNewtons * length ** 2, plan.stretchNewtons];
  if (plan.type === 'beam') {
    const { alongPascals, kilogramsPerCubicMetre } = materialConstants(plan.material);
    const area = plan.widthMetres * plan.thicknessMetres;
    return [
      kilogramsPerCubicMetre * area,
      (alongPascals * area * plan.thicknessMetres ** 2) / 12,
      alongPascals * area,
    ];
  }
  const { kilogramsPerSquareMetre, bending, stretching } = sectionOf(plan);
  return [
    kilogramsPerSquareMetre,
    bending[0][0],
    stretching[0][0] - stretching[0][1] ** 2 / stretching[1][1],
  ];
}

export function unitsOf(plan: ShallowPlan, thicknessMetres: number, unitMetres?: number): Units {
  const length = unitMetres ?? (plan.type === 'plate' ? lengthOf(plan.outline) : plan.lengthMetres);
  const [density, bending, stretching] = propertiesOf(plan, length);
  return {
    lengthMetres: length,
    kilograms: density * length ** (plan.type === 'plate' ? 2 : 1),
    bendingSeconds: length ** 2 * Math.sqrt(density / bending),
    stretchingSeconds: length * Math.sqrt(density / stretching),
    nonlinearity: (stretching * thicknessMetres ** 2) / bending,
  };
}
