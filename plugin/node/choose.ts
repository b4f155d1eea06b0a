import { InputError } from '../../engine/input-error.js';
import { describePreset } from '../../engine/instrument/describe.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { loadTuning } from '../../host-bridge/tuning/load.js';
import type { Request } from './requests.js';
import { type Kind, presetPathAt, type TuningPaths, tuningPathsAt } from './slots.js';
import { decodeSound, type Sound } from './sound.js';

type NamedPreset = Pick<Sound, 'name' | 'preset'>;

function readPreset(path: string, kind: Kind): NamedPreset {
  const { name, preset } = loadPreset(path);
  if (describePreset(preset).kind === kind) return { name, preset };
  throw new InputError(
    kind === 'effect'
      ? `${name} takes no audio input. Load it in the Tautline instrument.`
      : `${name} is an effect. Load it in Tautline FX.`,
  );
}

function readTuning({ scale, keymap }: TuningPaths): Sound['tuning'] {
  if (!scale && !keymap) return undefined;
  const paths = { scale: scale || undefined, keymap: keymap || undefined };
  return { ...paths, hertz: [...loadTuning(paths)] };
}

/**
 * Applies a request's new choices to its last sound. A choice that cannot be loaded changes nothing and
 * is listed in `refusals`. Throws if that leaves nothing to play.
 */
export function chooseSound(request: Request, kind: Kind): { sound: Sound; refusals: InputError[] } {
  const refusals: InputError[] = [];
  const chosen: Partial<Sound> = {};
  const attempt = (choose: () => Partial<Sound>): void => {
    try {
      Object.assign(chosen, choose());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  };
  const { sound, presetSlot, tuningSlot, presetFile, scaleFile, keymapFile } = request;
  if (sound) attempt(() => decodeSound(sound));
  const unreadable = refusals.pop();

  if (presetSlot) attempt(() => readPreset(presetPathAt(kind, Number(presetSlot)), kind));
  if (presetFile) attempt(() => readPreset(presetFile, kind));
  if (tuningSlot) attempt(() => ({ tuning: readTuning(tuningPathsAt(Number(tuningSlot))) }));
  if (scaleFile !== undefined || keymapFile !== undefined) {
    const { scale, keymap } = chosen.tuning ?? {};
    attempt(() => ({ tuning: readTuning({ scale: scaleFile ?? scale, keymap: keymapFile ?? keymap }) }));
  }

  const { name = '', preset, tuning } = chosen;
  if (preset) return { sound: { name, preset, tuning }, refusals };
  // A stand-in would overwrite the project's sound at the next save.
  if (unreadable) throw unreadable;
  return { sound: { ...readPreset(presetPathAt(kind, 0), kind), tuning }, refusals };
}
