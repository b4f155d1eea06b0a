import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { KEY_COUNT } from '../../engine/voices/controllers.js';

/** Projects hold this. When it rises, `decodeSound` must go on reading every earlier one. */
const SOUND_VERSION = 1;
/** More than the longest chain of the largest presets can add up to. */
const LIMIT_MEGABYTES = 64;
const SHOWN_PROBLEMS = 12;

const soundSchema = z.object({
  name: z.string(),
  preset: presetSchema,
  tuning: z
    .object({
      /** The paths serve only to pair a newly chosen scale or keymap with the other. */
      scale: z.string().optional(),
      keymap: z.string().optional(),
      hertz: z.array(z.number().min(0)).length(KEY_COUNT),
    })
    .optional(),
});

/** All that a project needs to sound the same with no file at hand. */
export type Sound = z.output<typeof soundSchema>;

/** One line of ASCII, which every host's project format can hold. */
export function encodeSound(sound: Sound): string {
  return JSON.stringify({ version: SOUND_VERSION, ...sound }).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function decodeSound(text: string): Sound {
  if (text.length > LIMIT_MEGABYTES * 2 ** 20) {
    throw new InputError(
      `the sound saved in this project is larger than ${LIMIT_MEGABYTES} MB. Choose a preset to replace it.`,
    );
  }
  let data: { version?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch {
    throw new InputError('the sound saved in this project is damaged. Choose a preset to replace it.');
  }
  if (typeof data?.version === 'number' && data.version > SOUND_VERSION) {
    throw new InputError('this project was saved by a newer Tautline. Update it, or choose a preset.');
  }
  const result = soundSchema.safeParse(data);
  if (result.success) return result.data;
  const problems = z.prettifyError({ issues: result.error.issues.slice(0, SHOWN_PROBLEMS) });
  throw new InputError(`the sound saved in this project cannot be read:\n${problems}`);
}
