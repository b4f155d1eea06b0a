// The decoder is our own because the maintained ones lose music from files that players accept.
// midi-file 1.2.4 throws on a chunk that is not a track. It and jzz-midi-smf 1.9.9 both drop the notes
// beyond a track length that is too short, and the latter brings a second native MIDI driver with it.
import { InputError } from '../../engine/input-error.js';
import { readChunks } from './midi-chunks.js';
import { toSequence } from './midi-timing.js';
import { printable } from './printable.js';
import { readBytes } from './read-bytes.js';
import type { Sequence } from './sequence.js';

export { encodeMidiFile } from './midi-encode.js';
export type { Sequence, TimedMessage } from './sequence.js';

interface DecodedSequence extends Sequence {
  /** Damage that was played around, one line each, starting with the file's name. */
  warnings: string[];
}

const LIMIT_MEGABYTES = 32;
const WARNING_LIMIT = 10;

/** `name` stands for the bytes in errors and warnings. */
export function decodeMidiFile(bytes: Uint8Array, name: string): DecodedSequence {
  const problems = new Set<string>();
  const warn = (problem: string): void => {
    if (problems.size < WARNING_LIMIT) problems.add(problem);
  };
  try {
    if (bytes.length > LIMIT_MEGABYTES * 2 ** 20)
      throw new InputError(`it is larger than ${LIMIT_MEGABYTES} MB`);
    const sequence = toSequence(readChunks(bytes, warn));
    return { ...sequence, warnings: [...problems].map((problem) => `${printable(name)}: ${problem}`) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot play ${printable(name)}: ${error.message}`);
  }
}

export function readMidiFile(path: string): DecodedSequence {
  return decodeMidiFile(readBytes(path, 'MIDI file', LIMIT_MEGABYTES), path);
}
