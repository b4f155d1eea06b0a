import { expect, test } from 'vitest';
import { readTextFile } from '../../host-bridge/files/text.js';
import { scratchFolder } from '../support/cli.js';
import { put } from './fixtures.js';

const TEXT = '! Café\n\n12\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const read = (content: string | Uint8Array) => readTextFile(put(scratchFolder(), 'a.txt', content), 'scale');

test.each([
  ['UTF-8', TEXT],
  ['UTF-8 with a mark', `\ufeff${TEXT}`],
  ['UTF-8 with two marks', `\ufeff\ufeff${TEXT}`],
  ['UTF-16 LE', utf16(TEXT)],
  ['UTF-16 LE with a mark and CRLF', utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 BE', utf16(TEXT).swap16()],
  ['UTF-16 BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['CRLF converted twice', TEXT.replaceAll('\n', '\r\r\n')],
  ['a DOS end mark', `${TEXT}\x1a`],
])('%s reads like a clean file', (_, content) => {
  expect(read(content)).toBe(TEXT);
});

test('a stray byte in UTF-8 spoils only itself', () => {
  expect(read(Buffer.concat([Buffer.from('Café à '), Uint8Array.of(0xeb)]))).toBe('Café à \ufffd');
});

test('what cannot be text is refused with the reason', () => {
  const folder = scratchFolder();
  expect(() => read(Uint8Array.of(77, 84, 0, 0, 0, 0, 6, 1))).toThrow(/scale .*a\.txt: it is not text/);
  expect(() => read('x'.repeat(3 << 20))).toThrow('larger than 2 MB');
  expect(() => readTextFile(folder, 'scale')).toThrow('it is a folder');
  expect(() => readTextFile(`${folder}/\x1b[2J`, 'scale')).toThrow('\\u001b[2J: no such file');
});
