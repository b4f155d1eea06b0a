// A membrane's plan as modes, and as a `Model` whose unknowns are their amplitudes.

import { InputError } from '../../engine/input-error.js';
import { type MembranePlan, USUAL_HEAD_NEWTONS_PER_METRE } from '../../engine/plans/membrane-plan.js';
import { BandMatrix } from '../algebra/band-matrix.js';
import { dot, scaled } from '../algebra/vectors.js';
import { outlineCorners } from '../elements/outline.js';
import { areaOf, type Point } from '../elements/polygon.js';
import type { Model } from '../structures/model.js';
import { type LaplaceModes, laplaceModes } from './laplace-modes.js';
import { boundsOf, Rim } from './rim.js';

/** A curve's facets are this share of its greatest extent. */
const FACET_SHARE = 1 / 60;
const ON_RIM_METRES = 1e-6;
/** A plan has no thickness, so amplitudes are measured against that of polyester of its mass. */
const FILM_KILOGRAMS_PER_CUBIC_METRE = 1390;

export interface Drumhead extends LaplaceModes {
  rim: Rim;
  squareMetres: number;
}

const solved = new WeakMap<MembranePlan, Drumhead>();

/** Throws `InputError` for an outline that cannot be solved. */
export function solveDrumhead(plan: MembranePlan, onProgress?: (share: number) => void): Drumhead {
  const known = solved.get(plan);
  if (known) return known;
  const [left, bottom, right, top] = boundsOf(outlineCorners(plan.outline, Infinity));
  const corners = outlineCorners(plan.outline, FACET_SHARE * Math.max(right - left, top - bottom));
  const modes = laplaceModes(corners, plan.modeCount, onProgress);
  const head = { ...modes, rim: new Rim(corners), squareMetres: areaOf(corners) };
  solved.set(plan, head);
  return head;
}

function waveSpeed({ tensionNewtonsPerMetre, kilogramsPerSquareMetre }: MembranePlan): number {
  return Math.sqrt((tensionNewtonsPerMetre ?? USUAL_HEAD_NEWTONS_PER_METRE) / kilogramsPerSquareMetre);
}

/** Linear, with a mass of 1 kg for each mode. */
export function drumheadModel(plan: MembranePlan): Model {
  const { wavenumbers, means, shapesAt, nodes, rim, squareMetres } = solveDrumhead(plan);
  const size = wavenumbers.length;
  const rootMass = Math.sqrt(squareMetres * plan.kilogramsPerSquareMetre);
  const stiffnesses = wavenumbers.map((wavenumber) => (wavenumber * waveSpeed(plan)) ** 2);
  const thicknessMetres = plan.kilogramsPerSquareMetre / FILM_KILOGRAMS_PER_CUBIC_METRE;
  const diagonal = (entries: number[]): BandMatrix => {
    const matrix = new BandMatrix(size, 0);
    matrix.entries.set(entries);
    return matrix;
  };
  const force = (amplitudes: Float64Array): Float64Array =>
    amplitudes.map((amplitude, mode) => stiffnesses[mode] * amplitude);
  return {
    size,
    mass: diagonal(new Array(size).fill(1)),
    scales: new Float64Array(size).fill(thicknessMetres * rootMass),
    thicknessMetres,
    energy: (amplitudes) => dot(amplitudes, force(amplitudes)) / 2,
    force,
    tangent: () => diagonal(stiffnesses),
    expand: () => () => new Float64Array(size),
    degree: 1,
    odd: true,
    probe(place, direction = [0, 0, 1]) {
      const point: Point = [place[0], place[1]];
      if (place.length !== 2 || !(rim.clearance(point) > -ON_RIM_METRES))
        throw new InputError(`[${place.join(', ')}] is no place on it; give x and y inside its outline`);
      return scaled(shapesAt([point]).getRow(0), (direction[2] ?? 0) / rootMass);
    },
    places: nodes,
    pressure: () => scaled(means, squareMetres / rootMass),
  };
}
