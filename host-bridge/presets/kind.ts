import { InputError } from '../../engine/input-error.js';
import { describePreset, type PresetSummary } from '../../engine/instrument/describe.js';
import { printable } from '../files/printable.js';
import type { LoadedPreset } from './load.js';
import { FACTORY_EFFECTS } from './programs.js';

const MISFITS = {
  instrument:
    'is an effect, which needs audio and not only notes; give it a WAV file with `tautline process`',
  effect:
    'is an instrument, with no "input" part; give it MIDI with `tautline render`, ' +
    `or choose an effect: ${FACTORY_EFFECTS.join(', ')}`,
};

/** Passes a preset on if it is of the kind wanted. */
export function requireKind<Loaded extends LoadedPreset>(
  wanted: PresetSummary['kind'],
  loaded: Loaded,
): Loaded {
  if (describePreset(loaded.preset).kind === wanted) return loaded;
  throw new InputError(`${printable(loaded.name)} ${MISFITS[wanted]}`);
}
