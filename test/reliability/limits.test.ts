// The limits of docs/limits.md that no test of their reader covers.
import { describe, expect, test } from 'vitest';
import { checkStructure, readStructureFile } from '../../analysis/studies/structure-file.js';
import { Engine } from '../../engine/engine.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { decodeMidiFile, encodeMidiFile, readMidiFile } from '../../host-bridge/files/midi-file.js';
import { WavReader } from '../../host-bridge/files/wav-reader.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { loadTuning } from '../../host-bridge/tuning/load.js';
import { decodeSound } from '../../plugin/node/sound.js';
import { put, renderWhole, SMALL_PRESET, sequenceOf } from '../files/fixtures.js';
import { scratchFolder } from '../support/cli.js';
import { presetOf } from '../support/playing.js';

const MEGABYTE = 2 ** 20;

function expectRefusal(read: () => unknown, reason: string | RegExp) {
  const refusal = { name: 'InputError', message: expect.stringMatching(reason) };
  expect(read).toThrow(expect.objectContaining(refusal));
}

describe('text files', () => {
  const readers = {
    preset: loadPreset,
    structure: readStructureFile,
    scale: (scale) => loadTuning({ scale }),
    keymap: (keymap) => loadTuning({ keymap }),
  };

  test('may have 2 MB and no more', () => {
    const largest = Buffer.alloc(2 * MEGABYTE, ' ');
    largest.write(SMALL_PRESET);
    const folder = scratchFolder();
    expect(loadPreset(put(folder, 'a.json', largest)).name).toBe('a');
    const path = put(folder, 'a.json', Buffer.concat([largest, Buffer.from(' ')]));
    for (const read of Object.values(readers)) expectRefusal(() => read(path), 'larger than 2 MB');
  });

  test.for([33, 100_000])('may not nest %i deep', (depth) => {
    const path = put(scratchFolder(), 'a.json', `{ "a": ${'['.repeat(depth)}${']'.repeat(depth)} }`);
    for (const read of [readers.preset, readers.structure])
      expectRefusal(() => read(path), 'nested too deeply');
  });
});

describe('MIDI files', () => {
  const header = encodeMidiFile(sequenceOf(0)).subarray(0, 14);
  const repeated = (count: number, bytes: string) => Buffer.alloc(count * bytes.length, bytes, 'latin1');
  const decode = (...parts: Uint8Array[]) => decodeMidiFile(Buffer.concat([header, ...parts]), 'a.mid');
  const trackStart = repeated(1, 'MTrk\0\0\0\0\0\x90\x3c\x40');

  test('may have 32 MB, as a file or as bytes', () => {
    const bytes = Buffer.alloc(32 * MEGABYTE + 1);
    expectRefusal(() => decodeMidiFile(bytes, 'a.mid'), 'larger than 32 MB');
    expectRefusal(() => readMidiFile(put(scratchFolder(), 'a.mid', bytes)), 'larger than 32 MB');
  });

  test('may have a million events and 65535 tracks', () => {
    expectRefusal(
      () => decode(trackStart, repeated(1e6, '\0\xff\x51\x03\x07\xa1\x20')),
      'more than a million events',
    );
    expectRefusal(() => decode(repeated(65_536, 'MTrk\0\0\0\x04\0\xff\x2f\0')), 'more than 65535 tracks');
  });

  test('are played up to a system exclusive message of more than 65536 packets', () => {
    const { warnings } = decode(trackStart, repeated(1, '\0\xf0\0'), repeated(65_537, '\0\xf7\0'));
    expect(warnings).toEqual([expect.stringContaining('system exclusive message with no end')]);
  });
});

test('a WAV file may have 1000 chunks before its samples', () => {
  const path = put(scratchFolder(), 'a.wav', `RIFF\0\0\0\0WAVE${'JUNK\0\0\0\0'.repeat(1002)}`);
  expectRefusal(() => new WavReader(path), 'more than 1000 chunks');
});

test('the sound in a project may have 64 MB', () => {
  expectRefusal(() => decodeSound(' '.repeat(64 * MEGABYTE + 1)), 'larger than 64 MB');
});

describe('a preset', () => {
  const partsOf = (resonator: object, count = 1) => ({
    ...Object.fromEntries(Array.from({ length: count }, (_, index) => [`part${index}`, resonator])),
    hammer: { type: 'hammer', on: 'part0' },
    out: { type: 'pickup', from: 'part0' },
  });
  const crowded = (resonator: object, count = 1) =>
    presetOf(partsOf(resonator, count), { voices: { count: 128 } });
  const PLATE = { type: 'plate', maxModes: 8192 };

  test.for([
    ['modes', PLATE, 1, 1_000_000],
    ['grid points', { type: 'gridSurface', maxPoints: 64 }, 4, 2_000_000],
    ['resonators', { type: 'unison', maxModes: 32 }, 16, 4096],
  ])(
    'with too many %s in all is refused before its 128 voices are built',
    ([kind, resonator, count, most]) => {
      const kernels = typeScriptKernels.create();
      const options = { sampleRateHertz: 48000, kernels: { name: 'watched', create: () => kernels } };
      expectRefusal(
        () => new Engine(crowded(resonator, count), options),
        `it has \\d+ ${kind} in all.* the most is ${most}\\.`,
      );
      expect(kernels.addBank(1).id).toBeLessThan(128);
    },
  );

  test('that is too large is refused from a rendering thread too', () => {
    const duet = sequenceOf(0.1, [0, 0x90, 60, 80], [0, 0x91, 60, 80]);
    const options = { channels: new Map([[2, crowded(PLATE)]]), threads: 2 };
    expectRefusal(() => renderWhole(duet, presetOf(partsOf({ type: 'mass' })), options), 'too large');
  });

  test.for([
    [partsOf({ ...PLATE, maxModes: 8193 }), {}, '<=8192'],
    [partsOf({ type: 'gridString', maxPoints: 1025 }), {}, '<=1024'],
    [partsOf({ type: 'mass' }, 17), {}, '16 of them resonators'],
    [partsOf({ type: 'pickup', from: 'part0' }, 63), {}, '64 parts at most'],
    [partsOf(PLATE), { count: 129 }, '<=128'],
  ])('is held to the limits of its parts: %#', ([parts, voices, reason]) => {
    expect(presetSchema.safeParse({ formatVersion: 1, parts, voices }).error?.message).toContain(reason);
  });
});

const polygon = (corners: number) => ({
  shape: 'polygon',
  cornersMetres: Array.from({ length: corners }, (_, at) => [Math.cos(at / 50), Math.sin(at / 50)]),
});

test.for([
  [{ type: 'string', partials: 257 }, 'partials is 257.* to 256'],
  [{ type: 'frame', elementCount: 2001 }, 'elementCount is 2001.* to 2000'],
  [{ type: 'frame', jointsMetres: polygon(257).cornersMetres }, 'jointsMetres is .* to 256 items'],
  [{ type: 'plate', bendingTerms: 17 }, 'bendingTerms is 17.* to 16'],
  [{ type: 'plate', outline: polygon(257) }, 'cornersMetres is .* to 256 items'],
  [{ type: 'membrane', modeCount: 161 }, 'modeCount is 161.* to 160'],
  [
    {
      type: 'shell',
      surface: { shape: 'strip', lengthMetres: 1, widthMetres: 0.1 },
      thicknessMetres: 0.001,
      material: 'steel',
      edges: { start: 'clamped' },
      elementsAlong: 101,
      elementsAcross: 6,
    },
    'at most 600',
  ],
])('a structure is held to the limits of its kind: %#', ([structure, reason]) => {
  expectRefusal(() => checkStructure(structure), reason);
});
