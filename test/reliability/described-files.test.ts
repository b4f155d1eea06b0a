// Presets, structure files, and the sound that a plugin keeps in a project.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readStructureFile } from '../../analysis/studies/structure-file.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { annotate } from '../../host-bridge/presets/annotate.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { PresetSource } from '../../host-bridge/presets/source.js';
import { readRequests } from '../../plugin/node/requests.js';
import { decodeSound, encodeSound } from '../../plugin/node/sound.js';
import { put, SMALL_PRESET } from '../files/fixtures.js';
import { scratchFolder } from '../support/cli.js';
import { note, play } from '../support/playing.js';
import { Dice, drawPreset } from '../support/random-presets.js';
import { damagedBytes, damagedData, encoding, runs, unlessRefused } from './damage.js';

const plain = (data: object) => JSON.parse(JSON.stringify(data));
const filesIn = (folder: string) =>
  readdirSync(join(packageRoot, folder))
    .filter((name) => /\.jsonc?$/.test(name))
    .map((name) => join(packageRoot, folder, name));
const anyText = fc.string({ unit: 'binary' });

const drawnPreset = fc
  .tuple(fc.noBias(fc.nat()), anyText)
  .map(
    ([seed, description]) =>
      presetSchema.safeParse(plain({ ...drawPreset(new Dice(seed)), description })).data,
  )
  .filter((preset) => preset !== undefined);
/** Drawing seldom gives a baked part that holds together, so the fixtures add theirs. */
const fixturePreset = fc.constantFrom(
  ...filesIn('test/fixtures/version-1').map((path) => loadPreset(path).preset),
);
const preset = fc.oneof(drawnPreset, fixturePreset).map(plain);

describe('presets', () => {
  test('round-trip through the text that `new` writes, in any encoding', () => {
    const folder = scratchFolder();
    const property = fc.property(preset, encoding, (written, encode) => {
      expect(loadPreset(put(folder, 'a.json', encode(annotate(written, 'A heading.')))).preset).toEqual(
        written,
      );
    });
    fc.assert(property, runs(10));
  });

  test('with damage are refused, or play', () => {
    const folder = scratchFolder();
    put(folder, 'base.json', SMALL_PRESET);
    const child = fc.constant({
      extends: 'base.json',
      parts: {
        string: { decaySeconds: { byKey: { 50: 3 } } },
        room: null,
        pluck: { type: 'hammer', on: 'string' },
      },
    });
    const valid = fc.oneof(preset, child);
    const damaged = fc.oneof(
      damagedData(valid),
      damagedData(valid),
      damagedBytes(valid.map((data) => JSON.stringify(data))),
    );
    const property = fc.property(damaged, (file) => {
      const heard = unlessRefused(() =>
        play(loadPreset(put(folder, 'a.json', file)).preset, [note(0, 1, 60)], 0.005),
      );
      return heard?.samples.every(Number.isFinite) ?? true;
    });
    fc.assert(property, runs(40));
  });
});

describe('structure files', () => {
  const example = fc.constantFrom(
    ...filesIn('examples/structures').map((path) => new PresetSource(path).data),
  );

  test('round-trip with their defaults filled in, at any thickness and in any encoding', () => {
    const folder = scratchFolder();
    const thinning = fc.double({ min: 0.9, max: 1, noNaN: true });
    const property = fc.property(example, anyText, thinning, encoding, (data, description, share, encode) => {
      const thinner = (key: string, value: unknown) =>
        key === 'thicknessMetres' && typeof value === 'number' ? value * share : value;
      const text = JSON.stringify({ ...data, description }, thinner, 2);
      const read = readStructureFile(put(folder, 'a.json', encode(text)));
      expect(read).toMatchObject({ description, structure: { type: data.structure.type } });
      expect(readStructureFile(put(folder, 'a.json', read))).toEqual(read);
    });
    fc.assert(property, runs(20));
  });

  test('with damage are refused, or hold only finite numbers', () => {
    const folder = scratchFolder();
    const damaged = fc.oneof(damagedData(example), damagedBytes(example.map((data) => JSON.stringify(data))));
    const property = fc.property(damaged, (file) => {
      const read = unlessRefused(() => readStructureFile(put(folder, 'a.json', file)));
      if (read) expect(plain(read)).toEqual(read);
    });
    fc.assert(property, runs(100));
  });
});

describe('the sound in a project', () => {
  const hertz = fc.array(fc.double({ min: 0, max: 20000, noNaN: true }), { minLength: 128, maxLength: 128 });
  const tuning = fc.option(fc.record({ scale: anyText, hertz }), { nil: undefined });
  const sound = fc.record({ name: anyText, preset, tuning }).map(plain);

  test('round-trips as one line of ASCII, however the request that carries it is cut up', async () => {
    const property = fc.asyncProperty(
      sound,
      fc.integer({ min: 20, max: 3000 }),
      async (saved, pieceBytes) => {
        const text = encodeSound(saved);
        expect(text).toMatch(/^[ -~]+$/);
        const bytes = Buffer.from(`presetFile=/é=1\0sound=${text}\0\0sound=\0\0`);
        const pieces = Array.from({ length: 1 + bytes.length / pieceBytes }, (_, index) =>
          bytes.subarray(index * pieceBytes, (index + 1) * pieceBytes),
        );
        const requests = await Readable.from(
          readRequests(Readable.from(pieces, { objectMode: false })),
        ).toArray();
        expect(requests).toEqual([{ presetFile: '/é=1', sound: text }, { sound: '' }]);
        expect(decodeSound(text)).toEqual(saved);
      },
    );
    await fc.assert(property, runs(15));
  });

  test('with damage is refused, or can be saved again', () => {
    const damaged = fc.oneof(
      damagedData(sound.map((saved) => JSON.parse(encodeSound(saved)))),
      damagedBytes(sound.map(encodeSound)).map(String),
    );
    const property = fc.property(damaged, (text) => {
      const read = unlessRefused(() => decodeSound(text));
      if (read) expect(plain(decodeSound(encodeSound(read)))).toEqual(plain(read));
    });
    fc.assert(property, runs(50));
  });
});
