import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../engine/input-error.js';
import { WavReader } from '../../host-bridge/files/wav-reader.js';
import { scratchFolder } from '../support/cli.js';

/** Exact in every format, 8 bits included. */
const SAMPLES = Array.from({ length: 1000 }, (_, at) => (((at * 37) % 256) - 128) / 128);

function chunk(name: string, body: Buffer, { size = body.length, pad = true } = {}) {
  const head = Buffer.alloc(8, name);
  head.writeUInt32LE(size, 4);
  return Buffer.concat([head, body, Buffer.alloc(pad ? body.length % 2 : 0)]);
}

function format({ tag = 1, channels = 1, rate = 44100, bits = 16, extensible = false } = {}) {
  const body = Buffer.alloc(extensible ? 40 : 16);
  body.writeUInt16LE(extensible ? 0xfffe : tag, 0);
  body.writeUInt16LE(channels, 2);
  body.writeUInt32LE(rate, 4);
  body.writeUInt16LE((channels * bits) / 8, 12);
  body.writeUInt16LE(bits, 14);
  if (extensible) body.writeUInt16LE(tag, 24);
  return chunk('fmt ', body);
}

function encode(tag = 1, bits = 16, samples = SAMPLES) {
  const width = bits / 8;
  const bytes = Buffer.alloc(samples.length * width);
  samples.forEach((sample, at) => {
    if (tag === 3) bytes[bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](sample, at * width);
    else if (bits === 8) bytes[at] = 128 + 128 * sample;
    else bytes.writeIntLE(sample * 2 ** (bits - 1), at * width, width);
  });
  return bytes;
}

const riff = (...chunks: Buffer[]) =>
  chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]), { pad: false });
const DATA = chunk('data', encode());

function readAll(file: Buffer) {
  const path = join(scratchFolder(), 'in.wav');
  writeFileSync(path, file);
  const reader = new WavReader(path);
  const pieces = [new Float32Array(100), new Float32Array(100)] as const;
  const [left, right]: number[][] = [[], []];
  for (let frames = reader.read(...pieces); frames > 0; frames = reader.read(...pieces)) {
    left.push(...pieces[0].subarray(0, frames));
    right.push(...pieces[1].subarray(0, frames));
  }
  reader.close();
  return { left, right, rate: reader.sampleRateHertz, warnings: [...reader.warnings].join() };
}

test.each([
  [1, 8],
  [1, 16],
  [1, 24],
  [1, 32],
  [3, 32],
  [3, 64],
])('format %i at %i bits reads in mono, and in stereo with an extensible header', (tag, bits) => {
  const data = chunk('data', encode(tag, bits));
  const mono = readAll(riff(format({ tag, bits, rate: 11025 }), data));
  expect(mono).toEqual({ left: SAMPLES, right: SAMPLES, rate: 11025, warnings: '' });
  const stereo = readAll(riff(format({ tag, bits, channels: 2, extensible: true }), data));
  expect(stereo.left).toEqual(SAMPLES.filter((_, at) => at % 2 === 0));
  expect(stereo.right).toEqual(SAMPLES.filter((_, at) => at % 2 === 1));
});

const sized = (size: number) => chunk('data', encode(), { size });
const ODD = Buffer.alloc(601, 'x');
const longSizes = Buffer.alloc(28);
longSizes.writeUInt32LE(2000, 8);

test.each([
  [
    'odd chunks all round',
    riff(chunk('JUNK', ODD), format(), chunk('bext', ODD), DATA, chunk('LIST', ODD)),
    '',
  ],
  ['a forgotten pad byte', riff(format(), chunk('bext', ODD, { pad: false }), chunk('iXML', ODD), DATA), ''],
  ['a tag at the end', Buffer.concat([riff(format(), DATA), Buffer.from('ID3\x03'), ODD]), ''],
  ['zeros at the end', Buffer.concat([riff(format(), DATA), Buffer.alloc(2000)]), ''],
  ['a stream’s length', riff(format(), sized(0xffffffff)), ''],
  ['another stream’s length', riff(format(), sized(0x7ffff000)), ''],
  ['no length', riff(format(), sized(0)), ''],
  [
    '64-bit lengths',
    riff(chunk('ds64', longSizes), format(), sized(0xffffffff), chunk('LIST', ODD)).fill('RF64', 0, 4),
    '',
  ],
  ['too long a length', riff(format(), sized(5000)), 'cut short'],
  ['half a frame at the end', Buffer.concat([riff(format(), sized(5000)), Buffer.of(1)]), 'cut short'],
  ['too short a length', riff(format(), sized(600)), 'beyond the length'],
])('a file with %s gives just its samples', (_, file, warning) => {
  const { left, warnings } = readAll(file);
  expect(left).toEqual(SAMPLES);
  expect(warnings).toMatch(warning || /^$/);
});

test('floats beyond full scale are kept, and those that are not finite become silence', () => {
  const data = chunk('data', encode(3, 64, [2, Number.NaN, -Infinity, 1e300]));
  const { left, warnings } = readAll(riff(format({ tag: 3, bits: 64 }), data));
  expect(left).toEqual([2, 0, 0, 0]);
  expect(warnings).toContain('not finite');
});

test.each([
  ['it is empty', Buffer.alloc(0)],
  ['it is not a WAV file', ODD],
  ['it is a FLAC file', Buffer.from('fLaC and so on')],
  ['it is a MIDI file', Buffer.from('MThd and so on')],
  ['compressed (µ-law)', riff(format({ tag: 7, bits: 8 }), DATA)],
  ['it has 6 channels', riff(format({ channels: 6 }), DATA)],
  ['its sample rate is 0 Hz', riff(format({ rate: 0 }), DATA)],
  ['16-bit floats', riff(format({ tag: 3 }), DATA)],
  ['no format chunk', riff(DATA)],
  ['format chunk is cut short', riff(format()).subarray(0, 30)],
  ['ends before its samples', riff(format(), chunk('LIST', ODD, { size: 0xfffffff0 }))],
  ['damaged at byte 36', riff(format(), Buffer.alloc(50), DATA)],
])('a file is refused because "%s"', (reason, file) => {
  expect(() => readAll(file)).toThrow(InputError);
  expect(() => readAll(file)).toThrow(reason);
});
