// Structures that run along x, from 0 to their length.
import { z } from 'zod';
import { materialPlan } from './material-plan.js';
import { edge, extent, inPlane, quantity, thickness } from './plan-fields.js';

export const stringPlan = z
  .strictObject({
    type: z.literal('string'),
    lengthMetres: quantity(1e-5, 1e4, 'm', 'The length that vibrates.'),
    kilogramsPerMetre: quantity(1e-6, 100, 'kg/m', 'Its mass.'),
    tensionNewtons: quantity(1e-9, 1e12, 'N', 'Its tension at rest.'),
    stretchNewtons: quantity(0, 1e9, 'N', 'EA: how much stretching raises the tension. 0 is linear.'),
    inharmonicity: quantity(0, 1, '', 'B: stiffness puts partial n at n √(1 + B n²).').default(0),
    diameterMetres: quantity(
      1e-6,
      1,
      'm',
      'Only the unit of amplitudes given in thicknesses; that of a steel wire of its mass if left out.',
    ).optional(),
    partials: z.int().min(1).max(256).default(64).describe('How many sine shapes it is made of.'),
  })
  .describe('A taut stiff string in one plane, whose tension rises evenly as it moves (Kirchhoff–Carrier).');

export const beamPlan = z
  .strictObject({
    type: z.literal('beam'),
    lengthMetres: extent('Its length.'),
    widthMetres: quantity(1e-6, 100, 'm', 'Its width.'),
    thicknessMetres: thickness,
    material: materialPlan,
    ends: z
      .union([edge, z.tuple([edge, edge])], {
        error: `must be one of ${edge.options.join(', ')}, or a list of two of them`,
      })
      .default('clamped')
      .describe('How both ends are held, or the first and the second.'),
    inPlane: inPlane.default('immovable').describe('Whether clamped and supported ends can move along it.'),
    riseMetres: quantity(-10, 10, 'm', 'The height of a shallow parabolic arch, unstressed.').default(0),
    elementCount: z
      .int()
      .min(1)
      .max(16)
      .default(2)
      .describe('Equal pieces. A point force is met most exactly where two join.'),
    bendingTerms: z
      .int()
      .min(1)
      .max(40)
      .default(20)
      .describe('Polynomials for the deflection of each piece, besides those of its ends.'),
  })
  .describe('A slender beam that stretches as it bends between its ends (von Kármán).');

export type StringPlan = z.output<typeof stringPlan>;
export type BeamPlan = z.output<typeof beamPlan>;
