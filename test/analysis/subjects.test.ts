import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readStructureFile } from '../../analysis/studies/structure-file.js';
import { openSubject } from '../../analysis/studies/subject.js';
import { InputError } from '../../engine/input-error.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { analyse } from '../../library/analysis.js';
import { scratchFolder } from '../support/cli.js';

const EXAMPLES = join(packageRoot, 'examples/structures');

test('the examples load, and there is one of each kind', () => {
  const types = readdirSync(EXAMPLES).map((name) => readStructureFile(join(EXAMPLES, name)).structure.type);
  expect([...new Set(types)].sort()).toEqual(['beam', 'frame', 'membrane', 'plate', 'shell', 'string']);
});

test.for([
  [{ type: 'string', inharmonicity: 0.01 }, 2 * Math.sqrt(1.04 / 1.01)],
  [{ type: 'gridString', inharmonicity: 0 }, 2],
  [{ type: 'unison', inharmonicity: 0 }, 2],
  [{ type: 'bar' }, 2.7565],
  [{ type: 'bar', ends: 'cantilever', lengthMetres: 0.06, thicknessMetres: 0.001 }, 6.267],
  [{ type: 'plate', aspect: 0.5, lengthMetres: 0.2 }, 8 / 5],
])('%j becomes a structure with the key’s pitch and its own overtone', ([part, ratio]) => {
  const path = join(scratchFolder(), 'a.json');
  const parts = { part, blow: { type: 'hammer', on: 'part' }, out: { type: 'pickup', from: 'part' } };
  writeFileSync(path, JSON.stringify({ formatVersion: 1, description: 'A part', parts }));
  const [first, second] = analyse('modes', path, { key: 57, modeCount: 2, glide: false }).rows;
  expect(first.hertz / 220).toBeCloseTo(1, 2);
  expect(second.hertz / first.hertz / ratio).toBeCloseTo(1, 2);
});

test('a changed structure can be analysed before it is baked', () => {
  const path = join(scratchFolder(), 'a.json');
  const [name] = Object.entries(openSubject('gong', {}).part().preset.parts).find(
    ([, part]) => part.structure,
  );
  writeFileSync(
    path,
    JSON.stringify({ extends: 'gong', parts: { [name]: { structure: { thicknessMetres: 0.0042 } } } }),
  );
  expect(openSubject(path, {}).structure()).toMatchObject({ type: 'plate', thicknessMetres: 0.0042 });
});

test.for([
  [() => analyse('mode', 'cello'), /no analysis "mode"/],
  [() => analyse('modes', 'cello', { modeCont: 2 }), /options.modeCont is not known.*modeCount/],
  [() => analyse('modes', 'cello', { part: 'body' }), /is a body, which cannot be analysed/],
  [() => analyse('modes', { type: 'beam' }), /structure.lengthMetres is missing/],
  [() => analyse('modes', null), /structure is null/],
  [() => analyse('onset', join(EXAMPLES, 'wire.json')), /takes a preset/],
])('the library refuses a mistake by name: %#', ([call, message]) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test('the manual’s example gives the value of Azrar et al. (1999), Table 2', () => {
  const [, code] = readFileSync(join(packageRoot, 'docs/analyse.md'), 'utf8').match(
    /```js\nimport.*\n([^`]*)```/,
  );
  const rows = new Function('analyse', `${code}; return rows;`)(analyse);
  const row = rows.find(({ amplitudeThicknesses }) => Math.abs(amplitudeThicknesses - 0.6) < 1e-6);
  expect(Math.abs(row.frequencyRatio - 1.06321)).toBeLessThan(1e-3);
});
