import { InputError } from '../../engine/input-error.js';
import { printable } from './printable.js';
import { readBytes } from './read-bytes.js';

const LIMIT_MEGABYTES = 2;
const DOS_END_OF_FILE = '\x1a';
const LEGACY_ENCODING = 'windows-1252';

/** True also of UTF-8 with a stray byte or two. Legacy text forms a valid sequence only by chance. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString('utf8');
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return text.startsWith('\ufeff') || 2 * count(/\ufffd/g) <= count(/\P{ASCII}/gu);
}

function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Our formats are mostly ASCII, so unmarked UTF-16 has a zero in one half of most pairs.
  let zeroBalance = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeroBalance += at % 2 ? 1 : -1;
  if (Math.abs(zeroBalance) > bytes.length / 8) return zeroBalance > 0 ? 'utf-16le' : 'utf-16be';
  // Only comments and descriptions go beyond ASCII, so a wrong guess of code page cannot change a sound.
  return isMostlyUtf8(bytes) ? 'utf-8' : LEGACY_ENCODING;
}

/**
 * Reads UTF-8, UTF-16 or a legacy code page, and returns it with `\n` line ends and no byte-order mark.
 * `what` names the kind of file in errors, such as "preset".
 */
export function readTextFile(path: string, what: string): string {
  return decodeTextFile(path, what).text;
}

/** Like `readTextFile`, and tells whether the code page had to be guessed. */
export function decodeTextFile(path: string, what: string): { text: string; guessed: boolean } {
  const bytes = readBytes(path, what, LIMIT_MEGABYTES);
  const encoding = encodingOf(bytes);
  let text = new TextDecoder(encoding).decode(bytes);
  let end = text.length;
  while (text[end - 1] === DOS_END_OF_FILE || text[end - 1] === '\0') end--;
  text = text.slice(0, end);
  if (text.includes('\0')) {
    throw new InputError(`cannot read ${what} ${printable(path)}: it is not text in UTF-8 or UTF-16`);
  }
  // Converting a Windows file to Windows line ends a second time leaves two carriage returns.
  text = text.replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
  return { text, guessed: encoding === LEGACY_ENCODING };
}
