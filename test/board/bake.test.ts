import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bakePreset } from '../../analysis/bake/bake-preset.js';
import { navierHertz, SPRUCE } from '../../analysis/reproduce/board-structures.js';
import type { PartOf } from '../../engine/instrument/part-schema.js';
import { annotate } from '../../host-bridge/presets/annotate.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { SMALL_BOARD } from './small-board.js';

const textOf = (changes = {}, after = '') => `// Flügel
{
  "formatVersion": 1,
  "parts": {
    "in": { "type": "input", "to": "wood" },
    "wood": {
      "type": "soundboard",
      "board": ${JSON.stringify({ ...SMALL_BOARD, ...changes })}${after} // spruce, }
    },
    "out": { "type": "pickup", "from": "wood" }
  }
}
`;

function saved(content: string | Buffer, folder = scratchFolder(), name = 'mine.json') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const FINE = { elementMetres: 0.02 };
const bake = (path: string) => bakePreset(path, () => {});
const hertzIn = (path: string) =>
  (loadPreset(path).preset.parts.wood as PartOf<'soundboard'>).modes?.hertz ?? [];
const withoutModes = (text: string) => text.replace(/\s*"modes": \{[^}]*\}/, '');

describe('tautline bake', () => {
  it('stores the modes of the board described, and keeps the rest of the file', () => {
    const cwd = scratchFolder();
    const path = saved(textOf(FINE, ','), cwd);
    expect(() => loadPreset(path)).toThrow(/no computed modes yet; run `tautline bake`/);
    const { status, stdout, stderr } = runCli(['bake', 'mine.json'], { cwd });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(`wood: 8 modes: ${Math.round(hertzIn(path)[0])}, `);
    expect(hertzIn(path)).toHaveLength(8);
    const exact = navierHertz(0.5, 0.3, SPRUCE, 8);
    for (const [mode, hertz] of hertzIn(path).entries())
      expect(Math.abs(hertz / exact[mode] - 1)).toBeLessThan(0.01);
    const baked = readFileSync(path, 'utf8');
    expect(withoutModes(baked)).toBe(textOf(FINE, ','));
    bake(path);
    expect(readFileSync(path, 'utf8')).toBe(baked);
    expect(readdirSync(cwd)).toEqual(['mine.json']);
  });

  it.each([
    ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`), 'utf-8'],
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'), 'utf-16le'],
    ['big-endian UTF-16', (text: string) => Buffer.from(text, 'utf16le').swap16(), 'utf-16be'],
    ['a code page', (text: string) => Buffer.from(text, 'latin1'), 'latin1'],
  ])('keeps %s and Windows line ends', (_, encode, encoding) => {
    const coarse = { elementMetres: 0.05, modeCount: 4 };
    const path = saved(encode(textOf(coarse).replaceAll('\n', '\r\n')));
    bake(path);
    const baked = new TextDecoder(encoding).decode(readFileSync(path));
    expect(baked).not.toMatch(/[^\r]\n/);
    expect(withoutModes(baked)).toBe(textOf(coarse, ',').replaceAll('\n', '\r\n'));
    expect(hertzIn(path)).toHaveLength(4);
  });

  it('notices a change in a preset that extends another, and bakes it there', () => {
    const folder = scratchFolder();
    const parent = saved(textOf(), folder);
    bake(parent);
    const before = readFileSync(parent, 'utf8');
    const same = saved('{ "extends": "./mine.json" }', folder, 'same.json');
    expect(bake(same).parts).toEqual([{ name: 'wood' }]);
    const change = { extends: './mine.json', parts: { wood: { board: { thicknessMetres: 0.004 } } } };
    const thin = saved(JSON.stringify(change), folder, 'thin.json');
    expect(() => loadPreset(thin)).toThrow(/changed since its modes were computed \(thicknessMetres\)/);
    bake(thin);
    expect(hertzIn(thin)[0] / hertzIn(parent)[0]).toBeCloseTo(0.5, 2);
    expect(readFileSync(parent, 'utf8')).toBe(before);
    const copy = saved(
      annotate(loadPreset(thin).preset, 'As `tautline new` writes it.'),
      folder,
      'copy.json',
    );
    expect(loadPreset(copy).preset).toEqual(loadPreset(thin).preset);
  });

  it('mends stored modes that are damaged', () => {
    const path = saved(textOf());
    bake(path);
    const whole = readFileSync(path, 'utf8');
    writeFileSync(path, whole.replace(/"shapes": "../, '"shapes": "'));
    expect(() => loadPreset(path)).toThrow(/damaged/);
    bake(path);
    expect(readFileSync(path, 'utf8')).toBe(whole);
  });

  it.each([
    [
      {
        outline: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      },
      /:8:7.*outline meets itself/,
    ],
    [
      {
        outline: [
          [0, 0],
          [0, 0],
          [0, 0],
        ],
      },
      /encloses nothing/,
    ],
    [{ elementMetres: 0.002 }, /too large to solve/],
    [{ modeCount: 200 }, /lower "elementMetres" or "modeCount"/],
    [
      {
        bridges: [
          {
            path: [
              [0.1, 0.1],
              [0.9, 0.1],
            ],
            keys: [40, 88],
          },
        ],
      },
      /bridges\[0\] leaves the outline at key 67/,
    ],
    [{ thicknessMetres: 0.0005, scale: [4, 4], elementMetres: 0.12 }, /must lie between 10 and/],
    [{ thicknessMetres: 9 }, /thicknessMetres is 9, but must be/],
  ])('refuses %j and leaves the file alone', (changes, reason) => {
    const path = saved(textOf(changes));
    expect(() => bake(path)).toThrow(reason);
    expect(readFileSync(path, 'utf8')).toBe(textOf(changes));
  });

  it('does not overwrite an edit made while it solves', () => {
    const path = saved(textOf());
    const edited = textOf({ grainDegrees: 10 });
    expect(() => bakePreset(path, () => writeFileSync(path, edited))).toThrow(/edited during the bake/);
    expect(readFileSync(path, 'utf8')).toBe(edited);
  });

  it('says when a preset has nothing to bake', () => {
    expect(() => bake('cello')).toThrow(/nothing to bake/);
  });
});
