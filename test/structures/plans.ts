import { structurePlan } from '../../engine/plans/structure-plan.js';

export const STEEL = { pascals: 210e9, poisson: 0.3, density: 7800 };
export const RECTANGLE = { shape: 'rectangle', lengthMetres: 0.3, widthMetres: 0.2 };
export const DISC = { shape: 'disc', radiusMetres: 0.15 };
export const DOME = [{ shape: 'dome', heightMetres: 0.004 }];
export const POLYNOMIALS = { bendingTerms: 3, inPlaneTerms: 5 };
export const TRIANGLES = { elementMetres: 0.03 };

export const plate = (fields: object) =>
  structurePlan.parse({
    type: 'plate',
    outline: RECTANGLE,
    thicknessMetres: 0.001,
    material: 'steel',
    ...fields,
  });

export const beam = (fields: object = {}) =>
  structurePlan.parse({
    type: 'beam',
    lengthMetres: 1,
    widthMetres: 0.05,
    thicknessMetres: 0.001,
    material: 'steel',
    bendingTerms: 8,
    ...fields,
  });

export const WIRE = {
  type: 'string',
  lengthMetres: 0.65,
  kilogramsPerMetre: 0.002,
  tensionNewtons: 70,
  stretchNewtons: 1e4,
  inharmonicity: 1e-4,
  partials: 12,
};
export const wire = () => structurePlan.parse(WIRE);

/** √(D / ρh) of the plates, in m²/s. */
export const PLATE_RATE = 0.001 * Math.sqrt(STEEL.pascals / (12 * (1 - STEEL.poisson ** 2) * STEEL.density));

/** The largest difference, as a share of the largest expected entry. */
export function misfit(measured: ArrayLike<number>, expected: ArrayLike<number>): number {
  const wanted = Array.from(expected);
  return (
    Math.max(...wanted.map((value, at) => Math.abs(measured[at] - value))) / Math.max(...wanted.map(Math.abs))
  );
}
