import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../engine/input-error.js';
import { fileError } from './file-error.js';
import { printable } from './printable.js';

const PIECE_BYTES = 1 << 16;

/** Reads a file or a pipe. It goes piece by piece because a pipe or device does not know its size. */
export function readBytes(path: string, what: string, limitMegabytes: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const piece = Buffer.alloc(PIECE_BYTES);
    const pieces: Buffer[] = [];
    for (let total = 0; total <= limitMegabytes * 2 ** 20; ) {
      const count = readSync(descriptor, piece);
      if (count === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(piece.subarray(0, count)));
      total += count;
    }
    throw new InputError(`cannot read ${what} ${printable(path)}: it is larger than ${limitMegabytes} MB`);
  } catch (error) {
    throw fileError(error, `read ${what}`, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
