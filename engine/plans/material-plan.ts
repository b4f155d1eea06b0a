// What a structure is made of: a name, or elastic constants.
import { z } from 'zod';
import { quantity } from './plan-fields.js';

const modulus = (description: string): z.ZodNumber => quantity(1e-6, 2000, 'GPa', description);
const density = quantity(0.001, 30000, 'kg/m³', 'Its density.');

const isotropic = z.strictObject({
  gigapascals: modulus('Young’s modulus.'),
  poissonRatio: quantity(0, 0.499, '', 'How much it narrows when stretched.').default(0.3),
  kilogramsPerCubicMetre: density,
});

const orthotropic = z
  .strictObject({
    alongGigapascals: modulus('Young’s modulus along the grain or fibres.'),
    acrossGigapascals: modulus('Young’s modulus across them.'),
    shearGigapascals: modulus('The shear modulus in the sheet’s plane.'),
    poissonRatio: quantity(0, 0.5, '', 'How much it narrows when stretched along the grain.').default(0.3),
    kilogramsPerCubicMetre: density,
  })
  .refine((wood) => wood.poissonRatio ** 2 * wood.acrossGigapascals < wood.alongGigapascals, {
    error:
      'is no possible material: "poissonRatio" squared must be below the moduli’s ratio, along over across',
  });

/** Typical figures at room temperature. Alloys differ by a few per cent, and woods by a quarter. */
const NAMED = {
  steel: { gigapascals: 210, poissonRatio: 0.3, kilogramsPerCubicMetre: 7800 },
  bronze: { gigapascals: 105, poissonRatio: 0.34, kilogramsPerCubicMetre: 8700 },
  brass: { gigapascals: 100, poissonRatio: 0.34, kilogramsPerCubicMetre: 8500 },
  copper: { gigapascals: 120, poissonRatio: 0.34, kilogramsPerCubicMetre: 8940 },
  aluminium: { gigapascals: 70, poissonRatio: 0.33, kilogramsPerCubicMetre: 2700 },
  titanium: { gigapascals: 110, poissonRatio: 0.33, kilogramsPerCubicMetre: 4500 },
  glass: { gigapascals: 70, poissonRatio: 0.22, kilogramsPerCubicMetre: 2500 },
  spruce: {
    alongGigapascals: 11,
    acrossGigapascals: 0.65,
    shearGigapascals: 0.66,
    poissonRatio: 0.3,
    kilogramsPerCubicMetre: 380,
  },
  maple: {
    alongGigapascals: 12,
    acrossGigapascals: 1.6,
    shearGigapascals: 1.3,
    poissonRatio: 0.42,
    kilogramsPerCubicMetre: 660,
  },
};
const NAMES = Object.keys(NAMED) as (keyof typeof NAMED)[];

export const materialPlan = z
  .union([z.enum(NAMES), isotropic, orthotropic], {
    error:
      `must be one of ${NAMES.join(', ')}; or hold "gigapascals" and "kilogramsPerCubicMetre"; or hold ` +
      '"alongGigapascals", "acrossGigapascals", "shearGigapascals" and "kilogramsPerCubicMetre"',
  })
  .describe('A material by its name or by its constants.');

type MaterialPlan = z.output<typeof materialPlan>;

export interface MaterialConstants {
  alongPascals: number;
  acrossPascals: number;
  shearPascals: number;
  poissonRatio: number;
  kilogramsPerCubicMetre: number;
}

const PASCALS = 1e9;

export function materialConstants(plan: MaterialPlan): MaterialConstants {
  const given = typeof plan === 'string' ? NAMED[plan] : plan;
  const { poissonRatio, kilogramsPerCubicMetre } = given;
  const [alongPascals, acrossPascals, shearPascals] = (
    'gigapascals' in given
      ? [given.gigapascals, given.gigapascals, given.gigapascals / (2 * (1 + poissonRatio))]
      : [given.alongGigapascals, given.acrossGigapascals, given.shearGigapascals]
  ).map((gigapascals) => gigapascals * PASCALS);
  return { alongPascals, acrossPascals, shearPascals, poissonRatio, kilogramsPerCubicMetre };
}
