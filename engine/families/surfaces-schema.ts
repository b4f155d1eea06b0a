import { z } from 'zod';
import { INPUT_PARAMETERS } from '../instrument/input-feed.js';
import { membranePlan } from '../plans/membrane-plan.js';
import { BAR_PARAMETERS } from '../resonators/bar.js';
import { MEMBRANE_PARAMETERS } from '../resonators/membrane.js';
import { PLATE_PARAMETERS } from '../resonators/plate.js';
import { STRING_SET_PARAMETERS } from '../resonators/string-set.js';
import { BAKE, WHEN_SOUND } from './baked-schema.js';
import { hertz, parameterFields, shared } from './schema-fields.js';
import { checkHead, storedHead } from './surfaces-head-schema.js';

const common = {
  shared: shared(false),
  pitchHertz: hertz.optional().meta({ description: 'A fixed pitch in place of the key’s.', unit: 'Hz' }),
  maxHertz: hertz.default(16000).meta({ description: 'No mode lies above this.', unit: 'Hz' }),
};

function maxModes(initial: number, most: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(most).default(initial).describe('The most modes; sets the cost.');
}

const youngsGigapascals = z
  .number()
  .min(0.1)
  .max(1200)
  .optional()
  .meta({ description: 'Young’s modulus. If given, the pitch follows from size and material.', unit: 'GPa' });

const BESIDE_PITCH = 'cannot stand beside "pitchHertz"';

const plate = z
  .strictObject({
    type: z.literal('plate'),
    ...common,
    youngsGigapascals,
    poissonRatio: z.number().min(0).max(0.5).default(0.3).describe('Counts with `youngsGigapascals`.'),
    aspect: z.number().min(0.05).max(1).default(0.77).describe('Its width over its length.'),
    maxModes: maxModes(128, 8192),
    spanModes: z
      .int()
      .min(1)
      .max(50000)
      .optional()
      .describe('Spreads the modes over this many of the plate’s, leaving out more as they rise.'),
    diffuse: z
      .boolean()
      .default(false)
      .describe('Evens out the modes’ strengths and spacing, for a reverberation with no ring.'),
    ...parameterFields(PLATE_PARAMETERS),
  })
  .refine((part) => part.pitchHertz === undefined || part.youngsGigapascals === undefined, {
    path: ['youngsGigapascals'],
    error: BESIDE_PITCH,
  })
  .refine(({ maxModes, spanModes = maxModes }) => spanModes >= maxModes, {
    path: ['spanModes'],
    error: 'cannot be less than "maxModes"',
  })
  .describe('A rectangular plate with supported edges, as a sum of modes.');

const membrane = z
  .strictObject({
    type: z.literal('membrane'),
    ...common,
    tensionNewtonsPerMetre: z
      .number()
      .min(1)
      .max(100000)
      .optional()
      .meta({ description: 'A fixed tension, from which the pitch follows.', unit: 'N/m' }),
    tunedMode: z
      .enum(['lowest', 'principal'])
      .default('lowest')
      .describe('The mode that takes the pitch. A timpano’s is the principal, with one nodal diameter.'),
    maxModes: maxModes(128, 2048),
    structure: membranePlan
      .optional()
      .describe(`A head of any outline, in place of the circle. After a change of outline, ${BAKE}.`),
    ...parameterFields(MEMBRANE_PARAMETERS),
    modes: storedHead.optional().describe('Written by `tautline bake`; not for editing.'),
  })
  .refine((part) => part.pitchHertz === undefined || part.tensionNewtonsPerMetre === undefined, {
    path: ['tensionNewtonsPerMetre'],
    error: BESIDE_PITCH,
  })
  .superRefine(checkHead, WHEN_SOUND)
  .describe(
    'A drumhead, round or of any outline, as a sum of modes. Position 0.5 and across 0.5 is its centre.',
  );

const bar = z
  .strictObject({
    type: z.literal('bar'),
    ...common,
    youngsGigapascals,
    ends: z
      .enum(['free', 'cantilever'])
      .default('free')
      .describe('Free at both ends, or clamped at position 0 and free at 1.'),
    overtoneRatios: z
      .array(z.number().min(1.01).max(1000))
      .max(16)
      .default([])
      .describe('The second and later modes over the first, as a maker tunes them: [4, 10] for a marimba.'),
    maxModes: maxModes(16, 128),
    ...parameterFields(BAR_PARAMETERS),
  })
  .refine((part) => part.pitchHertz === undefined || part.youngsGigapascals === undefined, {
    path: ['youngsGigapascals'],
    error: BESIDE_PITCH,
  })
  .refine(({ overtoneRatios: ratios }) => ratios.every((ratio, at) => at === 0 || ratio > ratios[at - 1]), {
    path: ['overtoneRatios'],
    error: 'must rise',
  })
  .describe('A bar or tine that bends, as a sum of modes.');

const stringSet = z
  .strictObject({
    type: z.literal('stringSet'),
    ...common,
    semitones: z
      .array(z.number().min(0).max(72))
      .min(1)
      .max(48)
      .default([0, 7, 12])
      .describe('Each string’s distance above the pitch.'),
    maxPartials: z.int().min(1).max(128).default(32).describe('The most modes of each string.'),
    ...parameterFields(STRING_SET_PARAMETERS),
  })
  .describe('Many plain strings as one part, to ring in sympathy.');

const input = z
  .strictObject({
    type: z.literal('input'),
    to: z
      .string()
      .optional()
      .describe(
        'The resonator that it drives: a voice’s only while its note is held. Without one, the output.',
      ),
    ...parameterFields(INPUT_PARAMETERS),
  })
  .describe('The audio of a track or file, as a force. It makes the preset an effect.');

export const SURFACE_SCHEMAS = [plate, membrane, bar, stringSet, input] as const;
