import { z } from 'zod';
import { BOW_PARAMETERS } from '../interactions/bow.js';
import { STRING_PARAMETERS } from '../resonators/string.js';
import { hertz, on, parameterFields, shared } from './schema-fields.js';

const string = z
  .strictObject({
    type: z.literal('string'),
    shared: shared(false),
    pitchHertz: hertz.optional().meta({ description: 'A fixed pitch in place of the key’s.', unit: 'Hz' }),
    tensionNewtons: z
      .number()
      .min(0.1)
      .max(10000)
      .optional()
      .meta({ description: 'A fixed tension, from which the pitch follows.', unit: 'N' }),
    polarisations: z.int().min(1).max(2).default(2).describe('Planes of vibration. A bow needs only one.'),
    maxPartials: z
      .int()
      .min(1)
      .max(1024)
      .default(96)
      .describe('The most modes in each plane; sets the cost.'),
    torsionPartials: z
      .int()
      .min(0)
      .max(128)
      .default(0)
      .describe('Modes of twisting, which only a bow excites and feels.'),
    maxHertz: hertz.default(16000).meta({ description: 'No mode lies above this.', unit: 'Hz' }),
    bridge: z.string().optional().describe('The body whose resonances draw energy from the string.'),
    ...parameterFields(STRING_PARAMETERS),
  })
  .refine(({ pitchHertz, tensionNewtons }) => pitchHertz === undefined || tensionNewtons === undefined, {
    path: ['tensionNewtons'],
    error: 'cannot stand beside "pitchHertz"',
  })
  .describe('A stiff string, as a sum of modes.');

const bow = z
  .strictObject({
    type: z.literal('bow'),
    on,
    points: z
      .int()
      .min(1)
      .max(8)
      .default(1)
      .describe('Points of contact across the width of the hair; sets the cost.'),
    ...parameterFields(BOW_PARAMETERS),
  })
  .describe('Rosined hair, drawn for as long as a key or pedal holds the note.');

export const STRING_SCHEMAS = [string, bow] as const;
