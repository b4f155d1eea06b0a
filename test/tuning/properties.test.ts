import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTextFile } from '../../host-bridge/files/text.js';
import { parseKeymap } from '../../host-bridge/tuning/keymap.js';
import { loadTuning } from '../../host-bridge/tuning/load.js';
import { parseScale } from '../../host-bridge/tuning/scale.js';
import { put } from '../files/fixtures.js';
import { damagedBytes, encoding, runs, unlessRefused } from '../reliability/damage.js';
import { scratchFolder } from '../support/cli.js';

const decoration = fc.record({
  indent: fc.constantFrom('', ' ', '\t'),
  remark: fc.constantFrom('', ' ! a remark', '\tC♯', '\n! a comment'),
});
const textOf = (lines: unknown[], { indent, remark }) =>
  lines.map((line) => `${indent}${line}${remark}\n`).join('');

const term = fc.integer({ min: 1, max: 2 ** 31 - 1 });
const pitch = fc.oneof(
  fc
    .integer({ min: -2_400_000, max: 4_800_000 })
    .map((value) => ({ text: (value / 1000).toFixed(3), cents: value / 1000 })),
  fc
    .tuple(term, term)
    .map(([over, under]) => ({ text: `${over}/${under}`, cents: 1200 * Math.log2(over / under) })),
  term.map((whole) => ({ text: `${whole}`, cents: 1200 * Math.log2(whole) })),
);
const scale = fc
  .tuple(fc.constantFrom('', '12', 'Tempérament, 5 notes'), fc.array(pitch, { minLength: 1 }), decoration)
  .map(([description, pitches, style]) => ({
    text: `! a.scl\n${description}\n${textOf([pitches.length, ...pitches.map(({ text }) => text)], style)}`,
    cents: pitches.map(({ cents }) => cents),
  }));

const key = fc.nat(127);
const keymap = fc
  .tuple(
    key,
    key,
    key,
    fc.nat(40),
    fc.array(fc.option(fc.nat(40), { nil: undefined })),
    fc.integer({ min: 80, max: 8000 }),
    decoration,
  )
  .map(([one, other, middleKey, octaveDegree, later, quarterHertz, style]) => {
    const degrees = [0, ...later];
    const header = {
      size: degrees.length,
      firstKey: Math.min(one, other),
      lastKey: Math.max(one, other),
      middleKey,
      referenceKey: middleKey,
      referenceHertz: quarterHertz / 4,
      octaveDegree,
    };
    const text = textOf([...Object.values(header), ...degrees.map((degree) => degree ?? 'x')], style);
    return { text, fields: { ...header, degrees } };
  });

test('scales and keymaps are read as written, in any encoding', () => {
  const folder = scratchFolder();
  const property = fc.property(scale, keymap, encoding, (scale, keymap, encode) => {
    const saved = ({ text }) => readTextFile(put(folder, 'a', encode(text)), 'file');
    expect(parseScale(saved(scale), 'a')).toEqual(scale.cents);
    expect(parseKeymap(saved(keymap), 'a')).toEqual(keymap.fields);
  });
  fc.assert(property, runs(50));
});

test('damaged ones are refused, or tune each key within hearing or not at all', () => {
  const folder = scratchFolder();
  const [scaleText, keymapText] = [scale, keymap].map((file) => file.map(({ text }) => text));
  const pair = fc.oneof(
    fc.tuple(damagedBytes(scaleText), keymapText),
    fc.tuple(scaleText, damagedBytes(keymapText)),
  );
  const property = fc.property(pair, ([scale, keymap]) => {
    const paths = { scale: put(folder, 'a.scl', scale), keymap: put(folder, 'a.kbm', keymap) };
    const tuning = unlessRefused(() => loadTuning(paths));
    return tuning?.every((hertz) => hertz === 0 || (hertz >= 1 && hertz <= 20000)) ?? true;
  });
  fc.assert(property, runs(150));
});
