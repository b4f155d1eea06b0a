// The package's public surface. Whatever is exported here has to keep working in every later release.

import { InputError } from '../engine/input-error.js';
import { decodeMidiFile, readMidiFile } from '../host-bridge/files/midi-file.js';
import { checkNotes, checkOptions } from './arguments.js';
import { notesToSequence } from './notes.js';
import { renderSequence } from './render.js';
import type { Note, RenderOptions, Sound } from './types.js';

export type { Note, RenderOptions, Sound };
export { InputError };

/**
 * Plays notes, given in any order, from time zero.
 * @throws InputError for a bad note, option, preset or tuning.
 */
export function renderNotes(notes: readonly Note[], options: RenderOptions): Sound {
  checkNotes(notes);
  checkOptions(options);
  return renderSequence(notesToSequence(notes), options, []);
}

/**
 * Plays a Standard MIDI File, given as its path or its bytes.
 * @throws InputError for a bad file, option, preset or tuning.
 */
export function renderMidi(midi: string | Uint8Array, options: RenderOptions): Sound {
  if (typeof midi !== 'string' && !ArrayBuffer.isView(midi)) {
    throw new InputError('midi must be the path of a MIDI file, or its bytes in a Uint8Array');
  }
  checkOptions(options);
  const sequence = typeof midi === 'string' ? readMidiFile(midi) : decodeMidiFile(midi, 'the MIDI data');
  return renderSequence(sequence, options, sequence.warnings);
}
