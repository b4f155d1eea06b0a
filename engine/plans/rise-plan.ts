// How far a plate stands out of its plane, unstressed.
import { z } from 'zod';
import { centre, extent, quantity } from './plan-fields.js';

const height = quantity(-10, 10, 'm', 'The height of its middle; a negative one sinks.');

const dome = z
  .strictObject({
    shape: z.literal('dome'),
    heightMetres: height,
    radiusMetres: extent('The radius of its foot; the furthest point of the outline if left out.').optional(),
    centreMetres: centre,
  })
  .describe('A shallow spherical cap, flat beyond its foot.');

const plateau = z
  .strictObject({
    shape: z.literal('plateau'),
    heightMetres: height,
    radiusMetres: extent('The radius of its flat top.'),
    shoulderMetres: extent('The width of the smooth slope around the top.'),
    centreMetres: centre,
  })
  .describe('A raised flat centre with a shoulder.');

const cylinder = z
  .strictObject({
    shape: z.literal('cylinder'),
    radiusMetres: quantity(0.001, 1e6, 'm', 'Its radius of curvature.'),
    axisDegrees: quantity(-180, 180, '°', 'The direction of its straight crest, from x towards y.').default(
      0,
    ),
    centreMetres: centre.meta({ description: 'A point of its crest, as [x, y].', unit: 'm' }),
  })
  .describe('A panel that falls away to both sides of a crest.');

const dent = z
  .strictObject({
    shape: z.literal('dent'),
    heightMetres: height,
    radiusMetres: extent('The radius at which it has faded to nothing.'),
    centreMetres: centre,
  })
  .describe('A smooth bump or hollow: a boss, a hammer mark or an imperfection.');

export const risePlan = z.discriminatedUnion('shape', [dome, plateau, cylinder, dent]);

export type RisePlan = z.output<typeof risePlan>;
