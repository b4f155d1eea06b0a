import { z } from 'zod';
import { GRID_STRING_PARAMETERS } from '../resonators/grid/grid-string.js';
import { GRID_SURFACE_PARAMETERS } from '../resonators/grid/grid-surface.js';
import { hertz, parameterFields, shared } from './schema-fields.js';

const pitchHertz = hertz.optional().meta({ description: 'A fixed pitch in place of the key’s.', unit: 'Hz' });

const gridString = z
  .strictObject({
    type: z.literal('gridString'),
    shared: shared(false),
    pitchHertz,
    maxPoints: z
      .int()
      .min(4)
      .max(1024)
      .default(256)
      .describe('The most points; sets the cost, and how high the partials of a low note reach.'),
    stretching: z
      .enum(['mean', 'pointwise'])
      .default('mean')
      .describe(
        '`mean` raises the tension evenly (Kirchhoff-Carrier); `pointwise` raises it where the string is steep.',
      ),
    ...parameterFields(GRID_STRING_PARAMETERS),
  })
  .describe('A stiff string or a bar on a grid of points, which may change its nature while it rings.');

const gridSurface = z
  .strictObject({
    type: z.literal('gridSurface'),
    shared: shared(false),
    pitchHertz,
    maxPoints: z
      .int()
      .min(4)
      .max(64)
      .default(24)
      .describe('The most points along a side; the cost goes with its square.'),
    ...parameterFields(GRID_SURFACE_PARAMETERS),
  })
  .describe(
    'A rectangular membrane or plate on a grid of points, which may change its nature while it rings.',
  );

export const GRID_SCHEMAS = [gridString, gridSurface] as const;
