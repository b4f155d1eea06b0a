import { InputError } from '../../../engine/input-error.js';
import { materialConstants } from '../../../engine/plans/material-plan.js';
import type { ShellPlan } from '../../../engine/plans/shell-plan.js';
import { BandMatrix } from '../../algebra/band-matrix.js';
import type { Blend, StepForce } from '../../transient/step-force.js';
import type { Model } from '../model.js';
import { Body } from './body.js';
import { elementOf } from './element.js';
import { push, withGrips } from './grips.js';
import { loadsOf, type ShellLoad } from './loads.js';
import { type Mesh, meshOf } from './mesh.js';
import { addMass, gaugeAt, pressureOn, sharesOf } from './reading.js';
import { unit } from './space.js';
import { Elasticity } from './stress.js';
import { normalAt } from './surface.js';

export interface ShellModel extends Model {
  readonly mesh: Mesh;
  /** Those of the plan, in its order. */
  readonly loads: ShellLoad[];
  /** Absent where a moment, a shift or a turn needs a grip. */
  stepForce?(blend: Blend): StepForce;
}

const WHOLE: Blend = { shape: 1, stress: 1 };

function reachOf({ elements }: Mesh): number {
  const spans = elements.map(({ nodes }) => {
    const rows = nodes.flatMap(({ moves, tilts, angles }) => [
      ...[...moves, ...tilts].map(({ row }) => row),
      ...angles.values(),
    ]);
    return Math.max(...rows) - Math.min(...rows);
  });
  return Math.max(...spans);
}

export function shellModel(plan: ShellPlan): ShellModel {
  const { thicknessMetres } = plan;
  const material = materialConstants(plan.material);
  const mesh = meshOf(plan);
  const { size, surface, nodes } = mesh;
  const reach = reachOf(mesh);
  const elements = mesh.elements.map((each) => elementOf(each, thicknessMetres));
  const body = new Body(elements, new Elasticity(material, thicknessMetres), size);
  const { loads, grips } = loadsOf(plan, mesh);

  const mass = new BandMatrix(size, reach);
  addMass(mass, mesh, thicknessMetres, () => material.kilogramsPerCubicMetre);
  // A hinge needs some inertia for the mass to be invertible; that of a cube of the sheet is too little to matter.
  const angles = nodes.flatMap((node) => [...node.angles.values()]);
  for (const row of angles) mass.addOuter(row, [1], material.kilogramsPerCubicMetre * thicknessMetres ** 5);
  const scales = new Float64Array(size).fill((4 * thicknessMetres) / Math.min(...surface.metres));
  for (const { row } of nodes.flatMap(({ moves }) => moves)) scales[row] = thicknessMetres;

  const tangent = (displacement: Float64Array, blend = WHOLE): BandMatrix => {
    const matrix = new BandMatrix(size, reach);
    body.addTangent(matrix, displacement, blend);
    for (const grip of grips) grip.addTangent(matrix, displacement);
    return matrix;
  };
  const stepForce = (blend: Blend): StepForce => ({
    tangent: (start) => tangent(start, blend),
    expand: () => body.expand(blend),
  });
  return {
    size,
    mass,
    scales,
    thicknessMetres,
    mesh,
    loads,
    degree: angles.length > 0 ? Number.POSITIVE_INFINITY : 3,
    odd: false,
    places: nodes.map(({ position }) => position),
    energy: (displacement) =>
      grips.reduce((sum, grip) => sum + grip.energy(displacement), body.energy(displacement)),
    force(displacement) {
      const force = body.force(displacement);
      for (const grip of grips) grip.addForce([displacement], force);
      return force;
    },
    tangent: (displacement) => tangent(displacement),
    expand: () => withGrips(body.expand(WHOLE), grips),
    stepForce: grips.length > 0 ? undefined : stepForce,
    probe(place, direction) {
      const shares = sharesOf(surface, place);
      const [x, y = 0, z = 0] = direction ?? normalAt(surface.at(shares));
      if (!(Math.hypot(x, y, z) > 0)) throw new InputError('a direction cannot be all zeros');
      const weights = new Float64Array(size);
      push(gaugeAt(mesh, shares, unit([x, y, z])), 1, weights);
      return weights;
    },
    pressure: () => pressureOn(mesh),
  };
}
