import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '../../engine/input-error.js';
import { loadTuning } from '../../host-bridge/tuning/load.js';

const folder = mkdtempSync(join(tmpdir(), 'tautline-tuning-'));
afterAll(() => rmSync(folder, { recursive: true }));

function load(scale?: string | Buffer, keymap?: string) {
  const write = (name: string, data?: string | Buffer) => {
    if (data === undefined) return undefined;
    writeFileSync(join(folder, name), data);
    return join(folder, name);
  };
  return loadTuning({ scale: write('test.scl', scale), keymap: write('test.kbm', keymap) });
}

const MIDDLE_C_HERTZ = 261.6255653;
const TRIAD = '! triad.scl\nA triad, très juste\n 3\n!\n 5/4\n 701.955\n 2\n';
const lines = (...values: (string | number)[]) => values.join('\n');

describe('scales', () => {
  test('degree 0 is middle C, and the scale repeats both ways', () => {
    const ratios = Array.from(load(TRIAD).slice(57, 65), (hertz) =>
      Number((hertz / MIDDLE_C_HERTZ).toFixed(6)),
    );
    expect(ratios).toEqual([0.5, 0.625, 0.75, 1, 1.25, 1.5, 2, 2.5]);
  });

  test('keys that run out of hearing are silent', () => {
    const tuning = load(lines('Twelfths', 1, '3/1'));
    expect([tuning[0], tuning[127]]).toEqual([0, 0]);
    expect(tuning[62]).toBeCloseTo(9 * MIDDLE_C_HERTZ, 5);
  });

  test.each([
    ['1200.', 2],
    ['-1200.0', 0.5],
    ['1200.0 cents', 2],
    ['3/2 G ! fifth', 1.5],
    ['3 / 2', 1.5],
    ['3', 3],
    ['30000000000000000000000/20000000000000000000000', 1.5],
  ])('reads the pitch %s', (pitch, ratio) => {
    expect(load(lines('One note', 1, pitch))[61] / MIDDLE_C_HERTZ).toBeCloseTo(ratio, 7);
  });

  test.each([
    ['Windows line ends and Ctrl-Z', `${TRIAD.trim().replaceAll('\n', '\r\n')}\u001a`],
    ['old Mac line ends', TRIAD.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${TRIAD}`],
    ['UTF-16', Buffer.from(`\ufeff${TRIAD}`, 'utf16le')],
    ['Latin-1', Buffer.from(TRIAD, 'latin1')],
    ['an empty description', TRIAD.replace(/A triad.*/, '')],
    ['stray blank lines', `\n${TRIAD.replace('A triad', '3 notes').replaceAll('\n', '\n\n')}`],
    ['text after the last note', `${TRIAD}Tuned by ear\n`],
  ])('reads the same with %s', (_, data) => {
    expect(load(data)).toEqual(load(TRIAD));
  });

  test.each([
    ['', /test\.scl: .*(ends before|empty)/],
    [lines('Name', 'many'), /test\.scl:2: expected the number of notes.*"many"/],
    [lines('Name', 0), /test\.scl:2: .*1 or more/],
    [lines('Name', 3, '3/2', '2/1'), /test\.scl:2: .*declares 3 notes but lists 2/],
    [lines('Name', 1, '!', 'fifth'), /test\.scl:4: expected cents.*"fifth"/],
    [lines('Name', 1, '701,955'), /:3: .*full stop/],
    [lines('Name', 1, '7\\12'), /:3: expected cents/],
    [lines('Name', 1, '-3/2'), /:3: expected cents/],
    [lines('Name', 1, '3/0'), /:3: .*no zero/],
    [lines('Name', 1, '\u001b[2J'), /found "\P{C}+\[2J"/u],
  ])('refuses %j', (text, message) => {
    expect(() => load(text)).toThrow(InputError);
    expect(() => load(text)).toThrow(message);
  });

  test('names a missing file', () => {
    expect(() => loadTuning({ scale: join(folder, 'absent.scl') })).toThrow(/absent\.scl/);
  });
});

describe('keymaps', () => {
  test('a keymap alone applies to equal temperament', () => {
    const tuning = load(undefined, lines('! Baroque pitch', 0, 0, 127, 60, 69, '415.0 Hz', 0));
    expect(tuning[69]).toBe(415);
    expect(tuning[56]).toBeCloseTo(415 * 2 ** (-13 / 12), 9);
  });

  test.each([3, 0])('a pattern repeats at formal octave %i, with x and left-out keys silent', (octave) => {
    const tuning = load(TRIAD, lines(5, 0, 127, 60, 62, 250, octave, 0, 'x', 1, 2));
    const hertz = Array.from(tuning.slice(55, 66), (value) => Number(value.toFixed(3)));
    expect(hertz).toEqual([100, 0, 125, 150, 0, 200, 0, 250, 300, 0, 400]);
  });

  test('the formal octave need not be the period, and degrees may lie outside the scale', () => {
    const tuning = load(TRIAD, lines(2, 0, 127, 60, 60, 200, 2, 0, -1));
    expect(Array.from(tuning.slice(60, 64), Math.round)).toEqual([200, 150, 300, 225]);
  });

  test('keys outside the range to retune keep equal temperament', () => {
    const tuning = load(TRIAD, lines(0, 60, 63, 60, 60, 200, 0));
    expect([tuning[57], tuning[63], tuning[69]]).toEqual([220, 400, 440]);
  });

  test.each([
    [lines(0, 0, 127, 60, 69), /test\.kbm: .*ends before the reference frequency/],
    [lines(-1, 0, 127, 60, 69, 440, 0), /test\.kbm:1: .*size of the map/],
    [lines(0, 60, 50, 60, 69, 440, 0), /:3: .*last key to retune.* from 60/],
    [lines(0, 0, 127, 60, 69, '440,5', 0), /:6: .*reference frequency/],
    [lines(0, 0, 127, 60, 69, 0, 0), /:6: .*above 0/],
    [lines(2, 0, 127, 60, 61, 440, 0, 0, 'x'), /:5: the reference key 61 is unmapped/],
    [lines(2, 0, 127, 60, 60, 440, 0, 0, 1.5), /:9: expected a scale degree/],
    [lines(0, 0, 127, 60, 69, 44000000, 0), /test\.kbm: .*no key between/],
  ])('refuses %j', (text, message) => {
    expect(() => load(undefined, text)).toThrow(InputError);
    expect(() => load(undefined, text)).toThrow(message);
  });
});
