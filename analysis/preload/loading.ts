// What presses on a structure, and how its load and its deflection are read.

import { InputError } from '../../engine/input-error.js';
import type { ShellPlan } from '../../engine/plans/shell-plan.js';
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import { factoriseSymmetric } from '../algebra/symmetric.js';
import { addScaled, axis, dot, joined, largest, scaled } from '../algebra/vectors.js';
import { loudestPlace } from '../harmonic/linear-modes.js';
import { buildModel } from '../structures/build.js';
import type { Model, Place } from '../structures/model.js';
import { type ShellModel, shellModel } from '../structures/shell/model.js';
import { MIDDLES } from '../structures/shell/surface.js';
import { placeText } from '../studies/wording.js';
import { lowestAtRest } from './loaded-modes.js';

interface LoadChoice {
  atMetres?: Place;
  direction?: Place;
  pressure?: boolean;
  readAtMetres?: Place;
  readDirection?: Place;
}

/** Readings are weights on a point of the path: the displacements, then the multiple of `growing`. */
export interface Loading<Kind extends Model = Model> {
  model: Kind;
  /** Applied first. */
  constant: Float64Array;
  growing: Float64Array;
  /** Whether `growing` is the plan's own, so that the multiple 1 is a natural end. */
  planned: boolean;
  description: string;
  unit: 'N' | 'Pa' | 'N m';
  load: Float64Array;
  /** Added to that reading. */
  loadOffset: number;
  deflection: Float64Array;
  /** In radians, where the load is a moment or a turn. */
  turn?: Float64Array;
}

/** A softening below this share, at the model's own scale, is rounding error. */
const LEAST_SOFTENING = 1e-6;

function totalOf({ size, loads }: ShellModel, constant: boolean): Float64Array {
  const chosen = loads.filter((load) => load.constant === constant);
  return chosen.reduce<Float64Array>(
    (sum, { amount, travel }) => addScaled(sum, amount, travel),
    new Float64Array(size),
  );
}

/** A shell under its own loads, told by the first that grows. */
export function plannedLoading(plan: ShellPlan): Loading<ShellModel> {
  const model = shellModel(plan);
  const [constant, growing] = [totalOf(model, true), totalOf(model, false)];
  const index = model.loads.findIndex((load) => !load.constant && load.amount !== 0);
  if (index < 0 || largest(growing) === 0) {
    throw new InputError('none of its loads grows: each is constant, zero, or taken by a support');
  }
  const { amount, travel, stiffness, angular } = model.loads[index];
  const given = plan.loads[index];
  const sense = Math.sign(amount);
  // The shell bears what the spring of an imposed motion does not.
  const onGrip = (load: Float64Array): number => (sense * dot(load, travel)) / dot(travel, travel);
  const imposed = stiffness > 0;
  const moved =
    angular && 'edge' in given ? model.probe(model.mesh.surface.at(MIDDLES[given.edge]).position) : travel;
  return {
    model,
    constant,
    growing,
    planned: true,
    description: `its own loads, measured by load ${index + 1} (${given.type})`,
    unit: angular ? 'N m' : 'N',
    load: joined(scaled(travel, -sense * stiffness), imposed ? onGrip(growing) : Math.abs(amount)),
    loadOffset: imposed ? onGrip(constant) : 0,
    deflection: joined(scaled(moved, sense), 0),
    turn: angular ? joined(scaled(travel, sense), 0) : undefined,
  };
}

/** 1, or -1 if the structure gives way sooner against the load, as a dome does when pressed from outside. */
function softerSense(model: Model, load: Float64Array): number {
  const rest = new Float64Array(model.size);
  const linear = factoriseSymmetric(model.tangent(rest)).solve(load);
  const step = scaled(linear, 1 / largest(linear.map((value, row) => value / model.scales[row])));
  const stiffening =
    dot(step, model.expand()([rest, step])) / dot(step, load) / (dot(step, load) / dot(linear, load));
  return stiffening > LEAST_SOFTENING ? -1 : 1;
}

function pressed(model: Model, constant: Float64Array, choice: LoadChoice): Loading {
  const { atMetres, direction, pressure } = choice;
  const rest = new Float64Array(model.size);
  const lowest = lowestAtRest(model);
  const shape = pressure ? factoriseSymmetric(model.tangent(rest)).solve(model.pressure()) : lowest.shape;
  const place = atMetres ?? loudestPlace(model, shape, direction);
  const probe = model.probe(place, direction);
  const pattern = pressure ? model.pressure() : probe;
  if (largest(pattern) < 1e-12)
    throw new InputError(`it is held at ${placeText(place)}, so a force there does nothing`);
  const sense = direction ? 1 : softerSense(model, pattern);
  const way = direction ? `along [${direction.join(', ')}]` : sense < 0 ? 'inwards' : 'across it';
  return {
    model,
    constant,
    growing: scaled(pattern, sense),
    planned: false,
    description: `${pressure ? `a pressure ${way}, read` : `a force ${way}`} at ${placeText(place)}`,
    unit: pressure ? 'Pa' : 'N',
    load: axis(model.size + 1, model.size),
    loadOffset: 0,
    deflection: joined(scaled(probe, sense), 0),
  };
}

function chosenLoading(plan: StructurePlan, choice: LoadChoice): Loading {
  if (plan.type !== 'shell') {
    const model = buildModel(plan);
    return pressed(model, new Float64Array(model.size), choice);
  }
  const asked = choice.atMetres || choice.direction || choice.pressure;
  if (!asked && plan.loads.some(({ constant }) => !constant)) return plannedLoading(plan);
  const model = shellModel(plan);
  return pressed(model, totalOf(model, true), choice);
}

/** With no choice: a shell's own loads, or else a force where the lowest mode moves most. */
export function loadingOf(plan: StructurePlan, choice: LoadChoice = {}): Loading {
  const loading = chosenLoading(plan, choice);
  const { readAtMetres, readDirection } = choice;
  if (readAtMetres === undefined) return loading;
  return { ...loading, deflection: joined(loading.model.probe(readAtMetres, readDirection), 0) };
}
