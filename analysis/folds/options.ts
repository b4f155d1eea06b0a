import { z } from 'zod';
import { driveFields } from '../harmonic/study/drive.js';
import { modeField, ratio, sharedFields } from '../harmonic/study/options.js';
import { steppingFields } from '../studies/fields.js';

const metres = z.number().min(-10).max(10);

const heightFields = {
  rise: z
    .int()
    .min(1)
    .max(64)
    .optional()
    .describe('Which shape in a plate’s "rise" varies, such as a dent. Left out: 1.'),
  fromHeightMetres: metres.optional().describe('One end of the range of heights. Left out: flat.'),
  toHeightMetres: metres
    .optional()
    .describe('The other end. Left out: 1.5 times its own height, or a few thicknesses.'),
  heightsMetres: z.array(metres).max(200).optional().describe('Adds an exact row at each of these heights.'),
  pressure: z
    .boolean()
    .optional()
    .describe('Presses evenly all over, in place of the force, as the height varies.'),
};

const { atMetres, direction, newtons, pascals, ...dampingFields } = driveFields;
const { harmonics, modeCount, modes } = sharedFields;

const levelFields = {
  mode: modeField.mode.unwrap().optional().describe('Which mode is driven, counted from 1. Left out: 1.'),
  newtons: newtons.describe(
    'The strongest drive, as a point force. Left out: enough to bend the resonance clearly.',
  ),
  pascals: pascals.describe('The strongest drive, as an even pressure in place of the force.'),
  drives: z
    .array(z.number().min(1e-15).max(1e12))
    .max(200)
    .optional()
    .describe('Adds an exact row at each of these drives, in newtons or pascals.'),
  ...dampingFields,
  fromRatio: ratio
    .optional()
    .describe('Jumps are sought from this multiple of the mode’s linear pitch. Left out: 0.6.'),
  toRatio: ratio.optional().describe('Jumps are sought up to this multiple. Left out: 1.8.'),
  harmonics,
  modeCount,
  modes,
};

/** The options that belong to one kind of curve, and so choose it. */
export const OWN_OPTIONS = { height: Object.keys(heightFields), drive: Object.keys(levelFields) };

export const foldOptions = z.strictObject({
  vary: z
    .enum(['height', 'drive'])
    .optional()
    .describe(
      'Snap-through load against height, or jump frequencies against drive. Left out: height, if it has one.',
    ),
  atMetres: atMetres.describe(
    'Where the force acts. Left out: the middle, or where the driven mode moves most.',
  ),
  direction,
  ...heightFields,
  ...levelFields,
  ...steppingFields,
});

export type FoldsOptions = z.output<typeof foldOptions>;
