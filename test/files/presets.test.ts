import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { scratchFolder } from '../support/cli.js';
import { put, SMALL_PRESET } from './fixtures.js';

const load = (content: string | Uint8Array) => loadPreset(put(scratchFolder(), 'a.json', content));

function extend(change: object, base = SMALL_PRESET) {
  const folder = scratchFolder();
  put(folder, 'base.json', base);
  return loadPreset(put(folder, 'child.json', { extends: './base.json', ...change })).preset;
}

test('a preset reads the same in every encoding', () => {
  const { name, preset } = load(SMALL_PRESET);
  expect([name, preset.description]).toEqual(['a', 'Pincé']);
  const forms = [
    Buffer.from(`\ufeff${SMALL_PRESET.replaceAll('\n', '\r\n')}`, 'utf16le'),
    Buffer.from(SMALL_PRESET.replaceAll('\n', '\r'), 'latin1'),
    SMALL_PRESET.replaceAll('\n  ', '\n\u00a0\u00a0'),
  ];
  for (const form of forms) expect(load(form).preset).toEqual(preset);
});

test('a guessed code page is owned up to', () => {
  const legacy = (text: string) => load(Buffer.from(text, 'latin1'));
  expect(load(SMALL_PRESET).warnings).toEqual([]);
  expect(legacy(SMALL_PRESET).warnings).toEqual([expect.stringMatching(/a\.json: .* save it as UTF-8/)]);
  const shiftJis = SMALL_PRESET.replace('Pincé', '\x95\x5c\x83\x4d');
  expect(() => legacy(shiftJis)).toThrow(/:4:18: .* save it as UTF-8/);
});

describe('a mistake is named with its place', () => {
  test.each([
    ['0.6', '65', /a\.json:12:7: parts\.string\.lengthMetres is 65, but must be a number from 0\.01 to 10 m/],
    ['0.6', '"0.6"', /:12:7: .* is "0\.6", but must be a number from .* or a \{ "byKey"/],
    ['0.6', '1e999', /:12:7: .* is 1e999, but must be a number/],
    ['0.6', 'null', /:12:7: .* is null, but must be a number/],
    ['0.6', '0,6', /:12:\d+: not valid JSON at 6/],
    ['0.6', '.6', /:12:23: not valid JSON at \.6: .*like 0\.5/],
    [
      '"80": 10',
      '"80": -1',
      /:11:46: parts\.string\.decaySeconds\.byKey\.80 is -1, but must be a number from/,
    ],
    ['"80": 10', '"C4": 1', /:11:46: .*C4 has a name that must be a MIDI key from 0 to 127/],
    ['"byKey"', '"bykey"', /^[^\n]*bykey is not a known field\. Did you mean "byKey"\?$/],
    ['lengthMetres', 'lengthMeters', /:12:7: .* Did you mean "lengthMetres"\?/],
    ['lengthMetres', 'length', /Did you mean "lengthMetres"\?/],
    ['lengthMetres', 'constructor', /constructor is not a known field\. The fields here are type, /],
    ['"range"', '"extend"', /:5:3: extend is not a known field\. Did you mean "extends"\?/],
    ['"type": "pluck"', '"type": "pluk"', /:14:16: parts\.pluck\.type is "pluk", .* Did you mean "pluck"\?/],
    ['"type": "pluck"', '"tpye": "pluck"', /:14:5: parts\.pluck\.type is missing\. It must be "string", /],
    ['"count": 4', '"mode": "legatto"', /:6:15: .* "poly", "mono" or "legato"\. Did you mean "legato"\?/],
    ['"count": 4', '"count": 1.5', /voices\.count is 1\.5, but must be a whole number from 1 to 128\./],
    [
      '"from": "string"',
      '"from": "strng"',
      /:16:32: parts\.out\.from is "strng", .* Did you mean "string"\?/,
    ],
    ['[40, 80]', '[40, 800]', /:5:17: range\[1\] is 800, but must be a whole number from 0 to 127/],
    ['"count": 4', '"count": 4, "count": 5', /:6:27: voices\.count is given twice, first on line 6/],
    ['"pluck": {', '"__proto__": {', /:14:5: parts\.__proto__ is a reserved name/],
    ['[40, 80],', '[40, 80]', /:6:3: not valid JSON at "voices": expected a comma/],
    [
      '"formatVersion": 1',
      '"formatVersion": 2, "new": 1',
      /^[^\n]*:3:3: formatVersion is 2, .* upgrade[^\n]*$/,
    ],
    ['"range"', '"\\u001b[2J"', /\\u001b\[2J is not a known field/],
  ])('%s changed to %s', (from, to, message) => {
    expect(() => load(SMALL_PRESET.replace(from, to))).toThrow(message);
  });

  test.each([
    ['', 'the file is empty'],
    ['[]', 'must be a JSON object'],
    ['{}', 'formatVersion is missing'],
    ['{"a": [', 'the end of the file'],
    ['['.repeat(200_000), 'nested too deeply'],
  ])('a file that is no preset: %#', (text, message) => {
    expect(() => load(text)).toThrow(message);
  });

  test('several mistakes come in the order of the file', () => {
    const text = SMALL_PRESET.replace('lengthMetres', 'lengthMeters').replace('"count": 4', '"count": 0');
    expect(() => load(text)).toThrow(/:6:15: voices\.count .*\n.*:12:7: /);
  });
});

describe('extends', () => {
  test('objects merge; lists, curves and parts of a new type replace; null removes', () => {
    const { range, parts } = extend({
      range: [50, 60],
      parts: {
        string: { type: 'string', decaySeconds: { byKey: { 60: 3 } } },
        out: { type: 'pickup', gainDecibels: null },
        damper: { type: 'room' },
        room: null,
      },
    });
    expect(range).toEqual([50, 60]);
    expect(parts.string).toMatchObject({ lengthMetres: 0.6, maxPartials: 12 });
    expect(parts.string).toHaveProperty('decaySeconds', { byKey: { 60: 3 } });
    expect(parts.out).toHaveProperty('gainDecibels', 0);
    expect(parts.damper).not.toHaveProperty('on');
    expect(Object.keys(parts)).toEqual(['string', 'pluck', 'damper', 'out']);
  });

  test('a misspelt part is told from a new one', () => {
    expect(() => extend({ parts: { strng: { decaySeconds: 2 } } })).toThrow(
      /parts\.strng .* Did you mean "string"\?/,
    );
  });

  test('paths start from the file that gives them, and every file is listed', () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'inner'));
    const base = put(folder, 'base.json', SMALL_PRESET);
    const middle = put(folder, 'inner/middle.json', { extends: '..\\base.json' });
    const top = put(folder, 'top.json', { extends: 'inner/middle.json' });
    expect(loadPreset(top).files).toEqual([top, middle, base]);
  });

  test('a mistake is laid at the file that holds the value', () => {
    const bad = SMALL_PRESET.replace('0.6', '65');
    expect(() => extend({ parts: { string: { maxPartials: 9 } } }, bad)).toThrow('base.json:12:7');
    expect(() => extend({ parts: { string: { lengthMetres: 66 } } }, bad)).toThrow(
      /child\.json:5:7: .* is 66/,
    );
    expect(() => extend({ parts: { pluck: { type: 'bow' } } })).toThrow(/child\.json:4:5: .*on is missing/);
  });

  test.each([
    [{ parts: { dampr: null } }, /child\.json:4:5: parts\.dampr is null, .* Did you mean "damper"\?/],
    [{ extends: './child.json' }, /child\.json:2:3: .* cycle: .*child\.json -> .*child\.json/],
    [{ extends: './gone.json' }, /child\.json:2:3: .* no file .*gone\.json/],
    [{ extends: 'celo' }, /child\.json:2:3: .* Did you mean "cello"\?/],
    [{ extends: 'base' }, /Did you mean "base\.json"\?/],
    [{ extends: ['cello'] }, /must be the name or path of one preset/],
  ])('refuses %j', (change, message) => {
    expect(() => extend(change)).toThrow(message);
  });

  test('a chain may have 16 presets, and no more', () => {
    const folder = scratchFolder();
    put(folder, '1.json', SMALL_PRESET);
    for (let link = 2; link <= 17; link++) put(folder, `${link}.json`, { extends: `${link - 1}.json` });
    expect(loadPreset(join(folder, '16.json')).files).toHaveLength(16);
    expect(() => loadPreset(join(folder, '17.json'))).toThrow('16 presets at most');
  });
});
