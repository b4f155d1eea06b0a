// The options that several studies share.
import { z } from 'zod';

export const place = z.array(z.number().min(-1e4).max(1e4)).min(1).max(3);
export const direction = place.refine((parts) => parts.some((part) => part !== 0), 'cannot be all zeros');

export const steppingFields = {
  method: z
    .enum(['series', 'pade', 'pitcon'])
    .default('pade')
    .describe('Each step is a power series, its Padé fraction, or a predictor and corrector.'),
  order: z.int().min(3).max(60).default(20).describe('The number of terms in each series.'),
  tolerance: z.number().min(1e-12).max(0.01).default(1e-6).describe('The error allowed in a step.'),
  mostSteps: z
    .int()
    .min(1)
    .max(10000)
    .default(400)
    .describe('Gives up on a piece of the curve after this many steps.'),
};
