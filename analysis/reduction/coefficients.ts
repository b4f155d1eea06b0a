// The table of a structure's nonlinear coefficients, in SI units and in the form of Givois et al. (2019).

import { InputError } from '../../engine/input-error.js';
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import { largest } from '../algebra/vectors.js';
import { oriented, type PlacedMode } from '../structures/orient.js';
import { Condensation } from '../structures/shallow/condensation.js';
import { isShallow, shallowModel } from '../structures/shallow/index.js';
import { SPARE_MODES, spectrumOf } from '../structures/vibration.js';
import { condensed, type ImposedMode, imposedTerms } from './imposed.js';
import { candidateModes, reduceModes } from './reduce.js';
import { strengthOf, type Term, termsOf } from './terms.js';
import { type Units, unitsOf } from './units.js';

interface CoefficientOptions {
  /** The bending modes, counted from 1 and rising. */
  modes: number[];
  /** Imposes displacements and condenses by this many modes in the plane, in place of static solves. */
  inPlaneModes?: number;
  /** Leaves those modes uncondensed. */
  keepInPlane?: boolean;
  unitMetres?: number;
  onProgress?(share: number, stage: string): void;
}

export interface Coefficient extends Term {
  /** Γ, D or a quadratic term over ε in eq. 7a or 9, and G in eq. 7b. */
  dimensionless: number;
  strength: number;
}

export interface CoefficientTable {
  /** The bending modes, and then any in the plane. Terms count these from 0. */
  modes: { number: number; inPlane: boolean; hertz: number; dimensionless: number }[];
  coefficients: Coefficient[];
  units: Units;
  /** How many times the force was evaluated at an imposed displacement. */
  imposedCount: number;
}

/** Eq. 30. */
const IMPOSED_THICKNESSES = 1 / 20;

function modesInPlane(condensation: Condensation, count: number): PlacedMode[] {
  const { model, inPlane } = condensation;
  if (!model.strain.flat)
    throw new InputError('only a flat structure has modes that lie wholly in its plane');
  if (inPlane.size < count)
    throw new InputError(`it has only ${inPlane.size} modes in its plane, not ${count}`);
  const { modes } = spectrumOf({ ...condensation.vibration(), moving: inPlane }, count, {
    upTo: count + SPARE_MODES,
  });
  return oriented(model, modes, [1, ...model.places[0].map(() => 0)]).slice(0, count);
}

export function coefficientsOf(plan: StructurePlan, options: CoefficientOptions): CoefficientTable {
  if (!isShallow(plan)) {
    throw new InputError(`only a string, beam or plate has such coefficients, and it is a ${plan.type}`);
  }
  const { modes: numbers, inPlaneModes, keepInPlane, onProgress } = options;
  const condensation = new Condensation(shallowModel(plan));
  const { model } = condensation;
  const { thicknessMetres: thickness, kilograms } = model.parts;
  const inPlane = inPlaneModes ? modesInPlane(condensation, inPlaneModes) : [];
  const all = candidateModes(condensation, { modes: numbers, onProgress });
  const bending = numbers.map((number) => all[number - 1]);
  const hertz = [...bending, ...inPlane].map((mode) => mode.hertz);

  const oneThickness = ({ deflections }: PlacedMode): number =>
    thickness / Math.max(largest(deflections), kilograms ** -0.5);
  const amplitudes = bending.map(oneThickness);

  let imposedCount = 0;
  const byImposing = (): Term[] => {
    const imposed = (mode: PlacedMode): ImposedMode => ({
      ...mode,
      amplitude: IMPOSED_THICKNESSES * oneThickness(mode),
    });
    const force = (displacement: Float64Array): Float64Array => {
      imposedCount++;
      return model.force(displacement);
    };
    const counted = { size: model.size, force, tangent: () => condensation.stiffness };
    const terms = imposedTerms(counted, bending.map(imposed), inPlane.map(imposed), (share) =>
      onProgress?.((1 + share) / 2, 'imposing displacements'),
    );
    return keepInPlane ? terms : condensed(terms, hertz, bending.length);
  };
  // With all amplitudes alike, no coupling of the highest modes is lost to rounding.
  const bySolving = (): Term[] =>
    termsOf(reduceModes(condensation, all, { modes: numbers, rolloff: 0, onProgress }));
  const terms = inPlaneModes === undefined ? bySolving() : byImposing();

  const units = unitsOf(plan, thickness, options.unitMetres);
  const isInPlane = (mode: number): boolean => mode >= bending.length;
  const unitOf = (mode: number): number =>
    Math.sqrt(units.kilograms) * thickness * (isInPlane(mode) ? thickness / units.lengthMetres : 1);
  const secondsOf = (mode: number): number =>
    isInPlane(mode) ? units.stretchingSeconds : units.bendingSeconds;
  const coefficients = terms.map((term) => {
    const { mode, factors, value } = term;
    const scaled = factors.reduce((whole, factor) => whole * unitOf(factor), value / unitOf(mode));
    // G stands in eq. 7b with a minus, and without ε.
    const dimensionless = (scaled * secondsOf(mode) ** 2) / (isInPlane(mode) ? -1 : units.nonlinearity);
    return { ...term, dimensionless, strength: strengthOf(term, hertz, amplitudes) };
  });
  const modes = hertz.map((own, mode) => ({
    number: numbers[mode] ?? mode - bending.length + 1,
    inPlane: isInPlane(mode),
    hertz: own,
    dimensionless: 2 * Math.PI * own * secondsOf(mode),
  }));
  return { modes, coefficients, units, imposedCount };
}
