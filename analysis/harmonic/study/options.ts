// The options that the backbone and response studies share.

import { z } from 'zod';
import { direction, place, steppingFields } from '../../studies/fields.js';
import type { Watcher } from '../../studies/study.js';
import type { TraceOptions } from '../tracing.js';
import type { Setting } from './setting.js';

const MOST_LISTED = 200;
const MOST_MODES = 64;

export const metres = z.number().min(1e-9).max(1e3);
export const thicknesses = z.number().min(1e-4).max(1e5);
export const hertz = z.number().min(1e-4).max(1e7);
export const ratio = z.number().min(0.01).max(100);

const mode = z.int().min(1).max(200);
const list = (item: z.ZodNumber, description: string) =>
  z.array(item).max(MOST_LISTED).optional().describe(description);

export const modeField = { mode: mode.default(1).describe('Which mode, counted from 1 in rising pitch.') };

export const sharedFields = {
  readAtMetres: place.optional().describe('Where amplitudes are read. Left out: where the mode moves most.'),
  readDirection: direction
    .optional()
    .describe('The direction in which they are read. Left out: across the structure.'),
  amplitudesMetres: list(metres, 'Adds an exact row wherever the amplitude is one of these.'),
  amplitudesThicknesses: list(thicknesses, 'Likewise, in thicknesses.'),
  hertz: list(hertz, 'Adds an exact row wherever the frequency is one of these.'),
  frequencyRatios: list(ratio, 'Likewise, in multiples of the mode’s linear pitch.'),
  harmonics: z
    .array(z.int().min(0).max(100))
    .min(1)
    .max(101)
    .refine((harmonics) => harmonics.includes(1), 'must include 1')
    .optional()
    .describe(
      'The harmonics that the motion is made of; 0 is the mean. Left out: 1,3,5,7 if flat, else 0 to 6, or 0 to 10 for a frame’s backbone.',
    ),
  modeCount: z
    .int()
    .min(1)
    .max(MOST_MODES)
    .optional()
    .describe(
      'Of a string, beam or plate, keeps just this many modes: the chosen one and those that it drives most.',
    ),
  modes: z
    .array(mode)
    .min(1)
    .max(MOST_MODES)
    .optional()
    .describe('Of a string, beam or plate, keeps just these modes.'),
  stability: z.boolean().default(true).describe('Finds stability and branch points.'),
  branch: z
    .int()
    .min(1)
    .max(1000)
    .optional()
    .describe('Also follows the curve that crosses at this branch point, counted from 1.'),
  ...steppingFields,
};

type SharedOptions = z.output<z.ZodObject<typeof modeField & typeof sharedFields>>;

/** The share of a study's progress at which the model is built, and at which the curve is complete. */
export const [BUILT, TRACED] = [0.2, 0.7];

export function traceOptions(
  given: SharedOptions,
  { model, mode, linearHertz }: Setting,
  watcher: Watcher,
): TraceOptions {
  const { amplitudesMetres = [], amplitudesThicknesses = [], hertz = [], frequencyRatios = [] } = given;
  const { method, order, tolerance, mostSteps } = given;
  let furthest = 0;
  return {
    mode,
    harmonics: given.harmonics,
    place: given.readAtMetres,
    direction: given.readDirection,
    amplitudesMetres: [
      ...amplitudesMetres,
      ...amplitudesThicknesses.map((value) => value * model.thicknessMetres),
    ],
    hertz: [...hertz, ...frequencyRatios.map((value) => value * linearHertz)],
    branchPoints: given.stability,
    branch: given.branch,
    stepping: { method, order, tolerance, mostSteps },
    onProgress(share) {
      furthest = Math.max(furthest, share);
      watcher.onProgress(BUILT + (TRACED - BUILT) * furthest, 'following the curve');
    },
    cancelled: () => watcher.cancelled(),
  };
}
