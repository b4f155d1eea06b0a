// The shape of a sheet, seen from above.
import { z } from 'zod';
import { centre, extent, point } from './plan-fields.js';

const box = {
  lengthMetres: extent('Its whole extent along x.'),
  widthMetres: extent('Its whole extent along y.'),
  centreMetres: centre,
};

export const outlinePlan = z
  .discriminatedUnion('shape', [
    z.strictObject({ shape: z.literal('rectangle'), ...box }),
    z.strictObject({ shape: z.literal('disc'), radiusMetres: extent('Its radius.'), centreMetres: centre }),
    z.strictObject({ shape: z.literal('ellipse'), ...box }),
    z.strictObject({
      shape: z.literal('polygon'),
      cornersMetres: z
        .array(point)
        .min(3)
        .max(256)
        .meta({ description: 'Its corners in order, as [x, y].', unit: 'm' }),
    }),
  ])
  .describe('A rectangle, disc, ellipse or polygon.');

export type OutlinePlan = z.output<typeof outlinePlan>;
