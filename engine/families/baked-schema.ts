// What the schemas of all baked parts have in common.
import { z } from 'zod';
import { changedFields, PACKED_PATTERN } from '../resonators/stored.js';

export const BAKE = 'run `tautline bake` on this preset';
export const DAMAGED = `is damaged; ${BAKE}`;

export const fingerprint = z.string().max(400);
export const packed = z.string().max(1_500_000).regex(PACKED_PATTERN, DAMAGED);

/** What `packRows` makes. */
export function packedRows(
  maxPeak: number,
): z.ZodObject<{ peaks: z.ZodArray<z.ZodNumber>; values: z.ZodString }> {
  return z.strictObject({
    peaks: z.array(z.number().min(0).max(maxPeak)).max(4096).describe('The largest magnitude in each row.'),
    values: packed.describe('The rows, packed.'),
  });
}

/** Options for a refinement that needs every field to be sound. */
export const WHEN_SOUND = { when: ({ issues }: z.core.ParsePayload): boolean => issues.length === 0 };

/** Refuses results that are missing or stale, with an issue that `tautline bake` knows it can mend. */
export function checkBaked(
  context: z.RefinementCtx,
  field: string,
  description: object | undefined,
  results: { fingerprint: string } | undefined,
): void {
  if (description === undefined) return;
  const changed = changedFields(description, results?.fingerprint ?? '');
  if (changed.length === 0) return;
  const cause = results
    ? `has changed since its modes were computed (${changed.join(', ')})`
    : 'has no computed modes yet';
  context.addIssue({
    code: 'custom',
    path: [field],
    message: `${cause}; ${BAKE}`,
    params: { unbaked: true },
  });
}
