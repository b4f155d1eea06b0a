import { z } from 'zod';
import { SOUNDBOARD_PARAMETERS } from '../resonators/soundboard.js';
import { BAKE, checkBaked, DAMAGED, fingerprint, packed, WHEN_SOUND } from './baked-schema.js';
import { boardPlan, midiKey } from './board-plan-schema.js';
import { response } from './core-schema.js';
import { hertz, parameterFields, shared } from './schema-fields.js';

function rising(values: number[]): boolean {
  return values.every((value, index) => index === 0 || value > values[index - 1]);
}

const storedModes = z
  .strictObject({
    fingerprint: fingerprint.describe('Tells which `board` they were computed from.'),
    hertz: z.array(hertz).min(1).max(300).meta({ description: 'Their frequencies.', unit: 'Hz' }),
    keys: z.array(midiKey).min(2).max(128).describe('The keys at whose places the shapes are given.'),
    peak: z
      .number()
      .min(1e-4)
      .max(1000)
      .describe('The largest value of any shape, for a modal mass of 1 kg.'),
    shapes: packed.describe('Each mode’s shape at each of those keys, packed.'),
    radiation: packed.describe('Each mode’s sound at the two ears, packed.'),
  })
  .refine(
    ({ hertz, keys, shapes, radiation }) =>
      rising(hertz) &&
      rising(keys) &&
      shapes.length === 2 * hertz.length * keys.length &&
      radiation.length === 4 * hertz.length,
    DAMAGED,
  );

export type StoredModes = z.output<typeof storedModes>;

const denseModes = z.strictObject({
  count: z.int().min(1).max(4096).default(320).describe('How many.'),
  toHertz: z.number().min(100).max(24000).default(14000).meta({ description: 'Where they end.', unit: 'Hz' }),
  mobility: z.number().min(0.00001).max(1).optional().meta({
    description: 'The mean velocity of the bridge for a unit force. Without it, that of the computed modes.',
    unit: 'm/s/N',
  }),
  seed: z.int().min(0).max(1e6).default(1).describe('Picks one instrument of this make.'),
});

const soundboard = z
  .strictObject({
    type: z.literal('soundboard'),
    shared: shared(true),
    board: boardPlan.optional().describe(`What it is made of. After a change here, ${BAKE}.`),
    denseModes: denseModes.prefault({}).describe('The modes above the computed ones, drawn at random.'),
    lossFactor: z.number().min(0.0005).max(0.5).default(0.02).describe('The loss in the wood.'),
    rimLossPerSecond: z
      .number()
      .min(0)
      .max(200)
      .default(22)
      .meta({ description: 'The decay that the rim and the air add to every mode.', unit: '1/s' }),
    drivenAtKeys: z
      .tuple([midiKey, midiKey])
      .default([33, 72])
      .describe('The places on the bridges where sound panned left, and sound panned right, enter.'),
    irregularity: z
      .number()
      .min(0)
      .max(1)
      .default(0.35)
      .describe('How far single modes stray from `response`; at 1, as far as their shapes say.'),
    stereoWidth: z.number().min(0).max(1).default(0.7).describe('How differently the two ears hear them.'),
    response,
    ...parameterFields(SOUNDBOARD_PARAMETERS),
    modes: storedModes.optional().describe('Written by `tautline bake`; not for editing.'),
  })
  .superRefine(({ board, modes }, context) => checkBaked(context, 'board', board, modes), WHEN_SOUND)
  .describe('A ribbed wooden board that turns the force at its bridges into sound.');

export const BOARD_SCHEMAS = [soundboard] as const;
