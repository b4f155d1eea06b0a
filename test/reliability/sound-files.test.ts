import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeMidiFile, encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { dataLength } from '../../host-bridge/files/midi-track.js';
import { WavReader } from '../../host-bridge/files/wav-reader.js';
import { WavWriter } from '../../host-bridge/files/wav-writer.js';
import { put } from '../files/fixtures.js';
import { scratchFolder } from '../support/cli.js';
import { damagedBytes, runs, unlessRefused } from './damage.js';

describe('MIDI files', () => {
  const data = fc.nat(127);
  const message = fc.oneof(
    fc
      .tuple(fc.integer({ min: 0x80, max: 0xef }), data, data)
      .map((bytes) => bytes.slice(0, 1 + dataLength(bytes[0]))),
    fc.array(data, { maxLength: 200, size: 'max' }).map((body) => [0xf0, ...body, 0xf7]),
  );
  const rows = fc.array(fc.tuple(fc.oneof(fc.nat(200), fc.nat(2 ** 29)), message), { maxLength: 20 });
  const sequence = rows.map((drawn) => {
    let frame = 0;
    const messages = drawn.map(([wait, bytes]) => {
      frame += wait;
      return { seconds: frame / 48000, bytes: Uint8Array.from(bytes) };
    });
    return { messages, endSeconds: frame / 48000 + 1 };
  });
  const inFrames = ({ messages, endSeconds }) =>
    [...messages, { seconds: endSeconds, bytes: [] }].map(
      ({ seconds, bytes }) => `${Math.round(48000 * seconds)}: ${bytes}`,
    );

  test('round-trip to the sample', () => {
    const property = fc.property(sequence, (written) => {
      const read = decodeMidiFile(encodeMidiFile(written), 'a.mid');
      expect([inFrames(read), read.warnings]).toEqual([inFrames(written), []]);
    });
    fc.assert(property, runs(50));
  });

  test('with damage are refused, or give whole messages in order', () => {
    const twoTracks = fc.tuple(sequence, sequence, fc.nat(2)).map(([first, second, type]) => {
      const file = Buffer.concat([encodeMidiFile(first), encodeMidiFile(second).subarray(14)]);
      file.set([0, type, 0, 2], 8);
      return file;
    });
    const property = fc.property(damagedBytes(twoTracks), (file) => {
      const read = unlessRefused(() => decodeMidiFile(file, 'a.mid'));
      if (!read) return true;
      const times = [0, ...read.messages.map(({ seconds }) => seconds), read.endSeconds];
      const isWhole = ({ bytes }) =>
        bytes[0] === 0xf0
          ? bytes.at(-1) === 0xf7
          : bytes[0] >= 0x80 && bytes.length === 1 + dataLength(bytes[0]);
      return (
        read.messages.every(isWhole) &&
        times.every((time, at) => time < Infinity && time >= (times[at - 1] ?? 0))
      );
    });
    fc.assert(property, runs(150));
  });
});

describe('WAV files', () => {
  function readAll(path: string) {
    const reader = new WavReader(path);
    const samples: number[] = [];
    const [left, right] = [new Float32Array(37), new Float32Array(37)];
    for (let frames = reader.read(left, right); frames > 0; frames = reader.read(left, right)) {
      for (let frame = 0; frame < frames; frame++) samples.push(left[frame], right[frame]);
    }
    reader.close();
    return { samples, sampleRateHertz: reader.sampleRateHertz, warnings: [...reader.warnings] };
  }

  const chunk = (name: string, body: Uint8Array) =>
    Buffer.concat([
      Buffer.from(name),
      Buffer.from(Uint32Array.of(body.length).buffer),
      body,
      Buffer.alloc(body.length % 2),
    ]);
  const otherChunks = fc.array(
    fc
      .tuple(fc.constantFrom('LIST', 'bext', 'JUNK'), fc.uint8Array({ maxLength: 400, size: 'max' }))
      .map((parts) => chunk(...parts)),
    { maxLength: 2 },
  );
  const sampleRateHertz = fc.integer({ min: 5000, max: 768_000 });
  /** Multiples of 1/128, which every format holds exactly. */
  const levels = fc.array(fc.integer({ min: -128, max: 127 }), { maxLength: 200, size: 'max' });
  const wav = fc
    .record({
      levels,
      sampleRateHertz,
      channels: fc.constantFrom(1, 2),
      format: fc.constantFrom('8', '16', '24', '32', '32f', '64f'),
      extensible: fc.boolean(),
      before: otherChunks,
      after: otherChunks,
    })
    .map(({ levels, sampleRateHertz, channels, format, extensible, before, after }) => {
      const [width, tag] = [Number.parseInt(format, 10) / 8, format.endsWith('f') ? 3 : 1];
      const header = Buffer.alloc(extensible ? 40 : 16);
      header.writeUInt16LE(tag, extensible ? 24 : 0);
      if (extensible) header.writeUInt16LE(0xfffe, 0);
      header.writeUInt16LE(channels, 2);
      header.writeUInt32LE(sampleRateHertz, 4);
      header.writeUInt16LE(channels * width, 12);
      header.writeUInt16LE(8 * width, 14);
      const stored = channels === 1 ? levels : levels.flatMap((level) => [level, -1 - level]);
      const body = Buffer.alloc(stored.length * width);
      stored.forEach((level, at) => {
        if (tag === 3) body[width === 4 ? 'writeFloatLE' : 'writeDoubleLE'](level / 128, at * width);
        else body[(at + 1) * width - 1] = width === 1 ? level + 128 : level;
      });
      const chunks = [Buffer.from('WAVE'), chunk('fmt ', header), ...before, chunk('data', body), ...after];
      const samples = stored.flatMap((level) => Array(3 - channels).fill(level / 128));
      return { file: chunk('RIFF', Buffer.concat(chunks)), samples, sampleRateHertz };
    });

  test('of every format are read exactly', () => {
    const folder = scratchFolder();
    const property = fc.property(wav, ({ file, ...expected }) => {
      expect(readAll(put(folder, 'a.wav', file))).toEqual({ ...expected, warnings: [] });
    });
    fc.assert(property, runs(50));
  });

  test('round-trip through the writer', () => {
    const path = join(scratchFolder(), 'a.wav');
    const property = fc.property(
      levels,
      sampleRateHertz,
      fc.constantFrom('24', '32f'),
      (drawn, sampleRateHertz, bits) => {
        const left = Float32Array.from(drawn, (level) => level / 128);
        const writer = new WavWriter(path, { sampleRateHertz, bits });
        writer.write(left, left.toReversed(), left.length);
        writer.close();
        const samples = [...left].flatMap((sample, frame) => [sample, left.at(-1 - frame)]);
        expect(readAll(path)).toEqual({ samples, sampleRateHertz, warnings: [] });
      },
    );
    fc.assert(property, runs(10));
  });

  test('with damage are refused, or give finite samples and an end', () => {
    const folder = scratchFolder();
    const property = fc.property(damagedBytes(wav.map(({ file }) => file)), (file) => {
      const samples = unlessRefused(() => readAll(put(folder, 'a.wav', file)))?.samples ?? [];
      return samples.length <= 2 * file.length && samples.every(Number.isFinite);
    });
    fc.assert(property, runs(150));
  });
});
