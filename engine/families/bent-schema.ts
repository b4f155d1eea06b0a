import { z } from 'zod';
import { quantity } from '../plans/plan-fields.js';
import { shellPlan } from '../plans/shell-plan.js';
import { BENT_PARAMETERS } from '../resonators/bent/bent.js';
import { POINT_COUNT } from '../resonators/bent/table.js';
import { hasSize } from '../resonators/stored.js';
import { BAKE, checkBaked, DAMAGED, fingerprint, packedRows, WHEN_SOUND } from './baked-schema.js';
import { hertz, parameterFields, shared } from './schema-fields.js';

const MOST_BENDS = 65;
const MOST_MODES = 128;

export const bendingPlan = z.strictObject({
  steps: z
    .int()
    .min(1)
    .max(MOST_BENDS - 1)
    .default(16)
    .describe('Equal steps of the growing loads. The modes are computed before the first and after each.'),
  tunedMode: z
    .enum(['trapped', 'lowest'])
    .default('trapped')
    .describe('The mode that takes the pitch: the lowest of those that keep clear of the hands, or of all.'),
  searchedModes: z.int().min(1).max(200).default(60).describe('How many of the lowest modes are computed.'),
  keptModes: z
    .int()
    .min(1)
    .max(MOST_MODES)
    .default(24)
    .describe('The most that are played: the tuned one, and those that the hands damp least.'),
  heldShare: quantity(0.01, 0.45, '', 'How much of the length a hand covers at each end.').default(0.08),
  playedShare: quantity(
    0.02,
    1,
    '',
    'How much of the length `position` spans. This stretch moves with the tuned mode, which lies at 0.5.',
  ).default(0.3),
});

export type BendingPlan = z.output<typeof bendingPlan>;

function byBend<Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> {
  return z.array(entry).min(2).max(MOST_BENDS);
}

const byMode = (min: number, max: number): z.ZodArray<z.ZodNumber> =>
  z.array(z.number().min(min).max(max)).min(1).max(MOST_MODES);

export const storedBends = z
  .strictObject({
    fingerprint: fingerprint.describe('Tells what they were computed from.'),
    lengthMetres: quantity(1e-6, 1000, 'm', 'The length of the played stretch.'),
    hertz: byBend(byMode(0.01, 1e6)).meta({ description: 'Each mode’s frequency at each bend.', unit: 'Hz' }),
    heldShares: byBend(byMode(0, 1)).describe('How much of each lies under the hands.'),
    kilograms: byBend(z.number().min(1e-7).max(1e4)).meta({
      description: 'The modal mass at each bend.',
      unit: 'kg',
    }),
    shapes: packedRows(100).describe('Their shapes over the played stretch.'),
  })
  .refine(
    ({ hertz, heldShares, kilograms, shapes }) => {
      const [{ length: modeCount }] = hertz;
      return (
        hertz.every(([tuned], bend) => bend === 0 || tuned > 1.000001 * hertz[bend - 1][0]) &&
        [...hertz, ...heldShares].every(({ length }) => length === modeCount) &&
        [heldShares, kilograms].every(({ length }) => length === hertz.length) &&
        hasSize(shapes, hertz.length, modeCount * POINT_COUNT)
      );
    },
    { ...WHEN_SOUND, error: DAMAGED },
  );

const bent = z
  .strictObject({
    type: z.literal('bent'),
    shared: shared(false),
    structure: shellPlan.describe(`The shell, with the loads that bend it. After a change here, ${BAKE}.`),
    bending: bendingPlan.prefault({}).describe(`How its modes are followed. After a change here, ${BAKE}.`),
    pitchHertz: hertz.optional().meta({ description: 'A fixed pitch in place of the key’s.', unit: 'Hz' }),
    ...parameterFields(BENT_PARAMETERS),
    modes: storedBends.optional().describe('Written by `tautline bake`; not for editing.'),
  })
  .superRefine(
    ({ structure, bending, modes }, context) =>
      checkBaked(context, 'structure', { ...structure, bending }, modes),
    WHEN_SOUND,
  )
  .describe('A baked shell that is bent to each pitch, as a musical saw is.');

export const BENT_SCHEMAS = [bent] as const;
