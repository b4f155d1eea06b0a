import { isUtf8 } from 'node:buffer';
import { InputError } from '../input-error.js';
import { printable } from './printable.js';
import { readBytes } from './read-bytes.js';

const LIMIT_MEGABYTES = 2;
const DOS_END_OF_FILE = '\x1a';

function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Our formats are mostly ASCII, so unmarked UTF-16 has a zero in one half of most pairs.
  let zeroBalance = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeroBalance += at % 2 ? 1 : -1;
  if (Math.abs(zeroBalance) > bytes.length / 8) return zeroBalance > 0 ? 'utf-16le' : 'utf-16be';
  // Only comments and descriptions go beyond ASCII, so a wrong guess of code page cannot change a sound.
  return isUtf8(bytes) || bytes.toString('hex', 0, 3) === 'efbbbf' ? 'utf-8' : 'windows-1252';
}

/**
 * Reads UTF-8, UTF-16 or a legacy code page, and returns it with `\n` line ends and no byte-order mark.
 * `what` names the kind of file in errors, such as "preset".
 */
export function readTextFile(path: string, what: string): string {
  const bytes = readBytes(path, what, LIMIT_MEGABYTES);
  let text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  let end = text.length;
  while (text[end - 1] === DOS_END_OF_FILE || text[end - 1] === '\0') end--;
  text = text.slice(0, end);
  if (text.includes('\0')) {
    throw new InputError(`cannot read ${what} ${printable(path)}: it is not text in UTF-8 or UTF-16`);
  }
  // Converting a Windows file to Windows line ends a second time leaves two carriage returns.
  return text.replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
}
