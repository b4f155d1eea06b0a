// The shapes that the server accepts from a page.
import { z } from 'zod';
import { MACRO_SLOTS } from '../../engine/instrument/macros.js';
import { MAX_RECORDINGS } from '../shared/protocol.js';

/** No more than can be read back from a file. */
const TEXT_LIMIT_BYTES = 2e6;

const dataByte = z.int().min(0).max(127);
export const nameSchema = z.string().max(255);
export const macrosSchema = z.array(dataByte).length(MACRO_SLOTS.length);
export const draftSchema = z.object({
  name: nameSchema,
  text: z
    .string()
    .refine((text) => Buffer.byteLength(text) <= TEXT_LIMIT_BYTES, 'a preset may have 2 MB at most')
    .refine((text) => !text.includes('\0'), 'a preset may not hold a null character'),
});

const note = { key: dataByte, velocity: dataByte.min(1), macros: macrosSchema };
const recordings = z
  .array(z.object({ id: z.string(), name: nameSchema }))
  .min(1)
  .max(MAX_RECORDINGS);
const cells = z.int().min(2).max(64);

export const jobSchema = z.discriminatedUnion('job', [
  draftSchema.extend({ job: z.literal('portrait'), ...note }),
  draftSchema.extend({
    job: z.literal('film'),
    ...note,
    part: nameSchema,
    startSeconds: z.number().min(0).max(3),
  }),
  draftSchema.extend({ job: z.literal('compare'), recordings }),
  draftSchema.extend({ job: z.literal('fit'), recordings }),
  draftSchema.extend({
    job: z.literal('map'),
    map: z.enum(['schelleng', 'guettler']),
    key: dataByte,
    columns: cells,
    rows: cells,
  }),
  draftSchema.extend({
    job: z.literal('study'),
    study: nameSchema,
    part: nameSchema.optional(),
    key: dataByte,
    options: z.record(nameSchema, z.string().max(1000)),
  }),
]);
export type JobRequest = z.output<typeof jobSchema>;

export const pageMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('midi'), bytes: z.array(z.int().min(0).max(255)).max(3) }),
  z.object({
    type: z.literal('assign'),
    macros: z.record(z.string().regex(/^\d{1,3}$/), z.enum(MACRO_SLOTS)),
  }),
  z.object({ type: z.literal('played'), frames: z.int32(), late: z.boolean() }),
]);
