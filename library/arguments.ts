import { inspect } from 'node:util';
import { z } from 'zod';
import { InputError } from '../engine/input-error.js';
import { printable } from '../host-bridge/files/printable.js';
import { SAMPLE_RATE_HERTZ, TAIL_SECONDS } from '../host-bridge/offline/limits.js';
import { didYouMean } from '../host-bridge/presets/suggest.js';
import type { Note, RenderOptions } from './types.js';

const DAY_SECONDS = 86_400;
/** As many as the largest MIDI file holds. */
const NOTE_LIMIT = 500_000;

const numberIn = (least: number, most: number): z.ZodNumber =>
  z.number(`must be a number from ${least} to ${most}`).min(least).max(most);
const integerIn = (least: number, most: number): z.ZodNumber =>
  z.number(`must be a whole number from ${least} to ${most}`).int().min(least).max(most);
const path = z.string('must be a path');
const preset = z.string('must be the name or path of a preset');
const flag = z.boolean('must be true or false');

const noteSchema = z.strictObject(
  {
    key: integerIn(0, 127),
    startSeconds: numberIn(0, DAY_SECONDS),
    durationSeconds: numberIn(0, DAY_SECONDS),
    velocity: integerIn(1, 127).optional(),
    channel: integerIn(1, 16).optional(),
  },
  'must be an object',
);
const notesSchema = z.array(noteSchema, 'must be an array');

const optionsSchema = z.strictObject(
  {
    preset,
    channels: z
      .record(z.string(), preset.optional(), "must be an object such as { 2: 'cello' }")
      .refine(
        (table) => Object.keys(table).every((key) => /^([1-9]|1[0-6])$/.test(key)),
        'its keys must be channels from 1 to 16',
      )
      .optional(),
    sampleRateHertz: integerIn(SAMPLE_RATE_HERTZ.least, SAMPLE_RATE_HERTZ.most).optional(),
    tailSeconds: numberIn(TAIL_SECONDS.least, TAIL_SECONDS.most).optional(),
    dry: flag.optional(),
    tuning: path.optional(),
    keymap: path.optional(),
    mpe: flag.optional(),
  },
  'must be an object',
);

const FIELDS = Object.keys({ ...noteSchema.shape, ...optionsSchema.shape });

function check(schema: z.ZodType, name: string, value: unknown): void {
  const issue = schema.safeParse(value, { reportInput: true }).error?.issues[0];
  if (!issue) return;
  const place = z.core.toDotPath([name, ...issue.path]);
  const problem =
    issue.code === 'unrecognized_keys'
      ? `.${issue.keys[0]} is not known.${didYouMean(issue.keys[0], FIELDS)}`
      : ` is ${inspect(issue.input, { depth: 0, breakLength: Infinity })}, but ${issue.message}`;
  throw new InputError(printable(place + problem));
}

export function checkNotes(notes: readonly Note[]): void {
  if (Array.isArray(notes) && notes.length > NOTE_LIMIT) {
    throw new InputError(`there are ${notes.length} notes, and one call takes ${NOTE_LIMIT} at most`);
  }
  check(notesSchema, 'notes', notes);
}

export const checkOptions = (options: RenderOptions): void => check(optionsSchema, 'options', options);
