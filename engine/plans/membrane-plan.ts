import { z } from 'zod';
import { outlinePlan } from './outline-plan.js';
import { quantity } from './plan-fields.js';

export const USUAL_HEAD_NEWTONS_PER_METRE = 3000;
export const MOST_HEAD_MODES = 160;

export const membranePlan = z
  .strictObject({
    type: z.literal('membrane'),
    outline: outlinePlan,
    kilogramsPerSquareMetre: quantity(0.01, 10, 'kg/m²', 'Its mass; the default is a drumhead’s.').default(
      0.26,
    ),
    tensionNewtonsPerMetre: quantity(
      1,
      100000,
      'N/m',
      `Its tension. Left out, the key sets it in a preset, and in a structure file it is ${USUAL_HEAD_NEWTONS_PER_METRE}.`,
    ).optional(),
    modeCount: z.int().min(2).max(MOST_HEAD_MODES).default(64).describe('How many modes to compute.'),
  })
  .describe('A drumhead with a fixed rim, under an even tension.');

export type MembranePlan = z.output<typeof membranePlan>;
