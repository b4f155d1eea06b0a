import { expect, test } from 'vitest';
import { Engine } from '../../engine/engine.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { listPresets } from '../../host-bridge/presets/catalogue.js';
import { parseQuantity, quantity, scaleOf } from '../../studio/page/music.js';
import { PLAIN_STRING } from '../../studio/page/state/plain-string.js';
import { checkDraft } from '../../studio/server/draft.js';
import { openPreset } from '../../studio/server/library.js';
import { addPart, join, keepMacros, OUTPUT, removePart } from '../../studio/shared/changes.js';
import { applyEdits } from '../../studio/shared/edit-text.js';
import { partKinds, type Schema } from '../../studio/shared/fields.js';
import type { Edit, PresetData } from '../../studio/shared/protocol.js';
import { strictJsonSchema } from '../../tools/json-schema.js';

const kinds = partKinds(strictJsonSchema() as Schema);
const check = (text: string) => checkDraft({ name: '', text });
const comments = (text: string) => text.match(/(?<!:)\/\/ .*/g) ?? [];

function changed(text: string, editsOf: (data: PresetData) => Edit[]) {
  const { data, inherited } = check(text);
  const after = applyEdits(text, editsOf(data as PresetData), data, inherited);
  return { text: after, ...check(after) };
}

test.each([
  ['{ "a": 1, "b": [1, 2] } // end', ['a'], 2, '{ "a": 2, "b": [1, 2] } // end'],
  ['{ "a": 1 }', ['b', 'c'], 2, '{ "a": 1, "b": { "c": 2 } }'],
  ['{\n  "a": 1 // one\n}', ['b'], 2, '{\n  "a": 1, // one\n  "b": 2\n}'],
  ['{\n\t"a": 1,\n}', ['b'], 2, '{\n\t"a": 1,\n\t"b": 2\n}'],
  ['{ "a": { /* none */ } }', ['a', 'b'], 2, '{ "a": { /* none */ "b": 2 } }'],
  ['{\n  "a": 1, // one\n  "b": 2\n}', ['b'], undefined, '{\n  "a": 1 // one\n}'],
  ['{\n  // why\n  "a": 1, // one\n  "b": 2\n}', ['a'], undefined, '{\n  // why\n  // one\n  "b": 2\n}'],
  ['{ "a": 1, "b": 2 }', ['a'], undefined, '{ "b": 2 }'],
])('an edit of %j touches nothing else', (text, path, value, expected) => {
  expect(applyEdits(text, [{ path, value }], {}, {})).toBe(expected);
});

test('a preset that extends another stores only its differences, and whole lists', () => {
  const { text, preset } = changed('{ "extends": "nylon-guitar" }', (data) => [
    { path: ['parts', 'string', 'decaySeconds'], value: 2 },
    { path: ['range', 0], value: 30 },
    ...removePart(data, 'room'),
  ]);
  expect(JSON.parse(text)).toEqual({
    extends: 'nylon-guitar',
    range: [30, 88],
    parts: { string: { decaySeconds: 2 }, room: null },
    macros: { room: null },
  });
  expect(preset?.parts).not.toHaveProperty('room');
});

const BARE = `{
  "formatVersion": 1,
  "parts": {
    "wires": { "type": "unison" }, // what is played
    "finger": { "type": "pluck", "on": "wires" },
    "out": { "type": "pickup", "from": "wires" },
  },
}`;

const BAKED = ['nonlinear', 'bent'];

test.each(Object.keys(kinds).filter((type) => !BAKED.includes(type)))(
  'a %s can be added, and removed again',
  (type) => {
    const added = changed(BARE, (data) => addPart(kinds, data, type));
    expect(added.problems).toEqual([]);
    expect(added.preset?.parts[type].type).toBe(type);
    const removed = changed(added.text, (data) => removePart(data, type));
    expect(removed.preset).toEqual(check(BARE).preset);
    expect(comments(removed.text)).toEqual(comments(BARE));
  },
);

test('a part that has no place is not offered', () => {
  for (const type of ['damper', 'openStrings', ...BAKED])
    expect(addPart(kinds, check(PLAIN_STRING).data as PresetData, type)).toEqual([]);
});

test('removing a part of any factory preset leaves no loose end', () => {
  for (const { name } of listPresets().filter(({ source }) => source === 'factory')) {
    const { text } = openPreset(name);
    const before = check(text);
    expect(before.problems, name).toEqual([]);
    const last = Object.keys(before.data?.parts ?? {}).at(-1) as string;
    const after = changed(text, (data) => removePart(data, last));
    expect(after.data?.parts, name).not.toHaveProperty(last);
    expect(
      after.problems.filter(({ field }) => field !== 'parts'),
      name,
    ).toEqual([]);
  }
});

test('a drawn line joins parts in the way that their roles allow', () => {
  const { text, data } = changed(PLAIN_STRING, (plain) => addPart(kinds, plain, 'plate'));
  const parts = (from: string, to: string) =>
    changed(text, (now) => join(kinds, now, from, to)).preset?.parts;
  expect(parts('finger', 'plate')?.finger).toMatchObject({ on: 'plate' });
  expect(parts('string', 'plate')?.connection).toMatchObject({ on: 'string', against: 'plate' });
  expect(parts('plate', OUTPUT)?.pickup).toMatchObject({ from: 'plate' });
  expect(join(kinds, data as PresetData, 'finger', 'hand')).toEqual([]);
});

test('keeping the macros gives the sound that they made', () => {
  const positions = [90, 30, 50, 100, 64, 64, 64, 64];
  const render = (preset: unknown, macros: number[]) => {
    const engine = new Engine(presetSchema.parse(preset), { sampleRateHertz: 48000 });
    for (const [slot, value] of macros.entries()) engine.message(0xb0, 102 + slot, value);
    engine.message(0x90, 57, 90);
    const samples = new Float32Array(4800);
    engine.render(samples, new Float32Array(4800), 0, 4800);
    return samples;
  };
  const turned = render(check(PLAIN_STRING).data, positions);
  const error = (samples: Float32Array) =>
    Math.hypot(...samples.map((sample, at) => sample - turned[at])) / Math.hypot(...turned);
  expect(error(render(check(PLAIN_STRING).data, []))).toBeGreaterThan(0.1);
  expect(
    error(render(changed(PLAIN_STRING, (data) => keepMacros(kinds, data, positions)).data, [])),
  ).toBeLessThan(0.005);
});

test('every knob reaches its whole range, has help, and reads back the value that it shows', () => {
  const fields = Object.values(kinds).flatMap((kind) =>
    kind.fields.flatMap((field) => [field, ...field.fields]),
  );
  for (const { name, kind, min, max, initial, unit, help } of fields) {
    expect(help, name).not.toBe('');
    if (!['parameter', 'number', 'integer'].includes(kind)) continue;
    const value = (initial ?? min) as number;
    const scale = scaleOf(min, max, value);
    const size = Math.abs(value) || 1;
    expect(scale.valueAt(1) / max, name).toBeCloseTo(1, 6);
    expect((scale.valueAt(scale.shareOf(value)) - value) / size, name).toBeCloseTo(0, 6);
    expect((parseQuantity(quantity(value, unit), unit) - value) / size, name).toBeCloseTo(0, 1);
  }
});
