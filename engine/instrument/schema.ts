import { z } from 'zod';
import { MACRO_SLOTS } from './macros.js';
import { partSchema } from './part-schema.js';
import { findWiringProblems } from './wiring.js';

export const FORMAT_VERSION = 1;

function points(least: number): z.ZodOptional<z.ZodArray<z.ZodNumber>> {
  return z.array(z.number().min(least).max(1e6)).min(2).max(32).optional();
}

const mapping = z
  .strictObject({
    times: points(0).describe('Factors, spread evenly from the source’s lowest value to its highest.'),
    plus: points(-1e6).describe('Offsets, spread likewise, and added after all factors.'),
  })
  .refine(({ times, plus }) => times || plus, 'needs "times" or "plus"');

const targets = z.record(z.string(), mapping).describe('What moves, by "part.parameter".');
const key = z.int().min(0).max(127);

const voices = z.strictObject({
  mode: z.enum(['poly', 'mono', 'legato']).default('poly').describe('How overlapping keys share voices.'),
  count: z.int().min(1).max(128).default(32).describe('The most notes that sound at once.'),
  glideSeconds: z
    .number()
    .min(0)
    .max(5)
    .default(0.05)
    .meta({ description: 'How long a legato change of pitch takes.', unit: 's' }),
  bendRangeSemitones: z.number().min(0).max(96).default(2).describe('The reach of the pitch wheel.'),
});

const macro = z.strictObject({ label: z.string().max(40).describe('Its name in this preset.'), targets });

const fields = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds this schema.'),
  formatVersion: z.literal(FORMAT_VERSION).describe('The version of the preset format.'),
  description: z.string().max(500).default('').describe('One line for the list of presets.'),
  range: z
    .tuple([key, key])
    .refine(([low, high]) => low <= high, 'must give the low key first')
    .default([36, 96])
    .describe('The lowest and highest key that the instrument is voiced for.'),
  voices: voices.prefault({}).describe('How notes are given voices.'),
  parts: z
    .record(
      z.string().regex(/^[A-Za-z][\w-]{0,39}$/, 'must be a word of letters, digits, - and _'),
      partSchema,
    )
    .describe('The instrument, by names of your choice.'),
  controls: z.record(z.string(), targets).default({}).describe('What each controller does, by its name.'),
  macros: z.partialRecord(z.enum(MACRO_SLOTS), macro).default({}).describe('What each macro does.'),
});

/** A preset with `extends` resolved and every default filled in. Plain data. */
export type Preset = z.output<typeof fields>;

export const presetSchema = fields.superRefine(
  (preset, context) => {
    for (const { path, message, value, choices } of findWiringProblems(preset)) {
      context.addIssue({ code: 'custom', path, message, params: { value, choices } });
    }
  },
  // Wiring can only be followed through fields that are sound.
  { when: ({ issues }) => issues.length === 0 },
);
