import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { editorSchemaText } from '../../tools/json-schema.js';
import { presetReferenceText } from '../../tools/preset-reference.js';

test('the JSON Schema and the reference page are up to date (npm run generate)', () => {
  expect(readFileSync('presets/preset.schema.json', 'utf8') === editorSchemaText()).toBe(true);
  expect(readFileSync('docs/preset-reference.md', 'utf8')).toBe(presetReferenceText());
});

test('an editor accepts every factory preset, and marks mistakes', () => {
  const accepts = new Ajv({ strict: false }).compile(JSON.parse(editorSchemaText()));
  const files = readdirSync('presets').filter(
    (file) => file.endsWith('.json') && file !== 'preset.schema.json',
  );
  expect(files.length).toBeGreaterThanOrEqual(5);
  for (const file of files) expect(accepts(parse(readFileSync(`presets/${file}`, 'utf8'))), file).toBe(true);
  const changing = (string: object) => accepts({ extends: 'cello', parts: { string, room: null } });
  expect(changing({ decaySeconds: { byKey: { 40: 3 } } })).toBe(true);
  expect(changing({ decaySecond: 3 })).toBe(false);
  expect(changing({ decaySeconds: { byKey: { 40: -3 } } })).toBe(false);
});
