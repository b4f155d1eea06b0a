import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomically } from '../../host-bridge/files/atomic-file.js';
import { WavWriter } from '../../host-bridge/files/wav-writer.js';
import { scratchFolder } from '../support/cli.js';
import { readWav } from '../support/wav.js';
import { largestDifference, peakOf, put } from './fixtures.js';

const wave = Float32Array.from({ length: 40_001 }, (_, frame) => 0.9 * Math.sin(frame / 20));

function write(bits: '16' | '24' | '32f', left: Float32Array, right = left, blockFrames = 1000) {
  const path = join(scratchFolder(), 'a.wav');
  const writer = new WavWriter(path, { sampleRateHertz: 44100, bits });
  for (let at = 0; at < left.length; at += blockFrames) {
    writer.write(left.subarray(at), right.subarray(at), Math.min(blockFrames, left.length - at));
  }
  writer.close();
  return { ...readWav(path), file: readFileSync(path) };
}

test.each([
  ['16', 4, 1.5 * 2 ** -15],
  ['24', 6, 2 ** -24],
  ['32f', 8, 0],
] as const)('%s bits: the samples and every size come back', (bits, frameBytes, tolerance) => {
  const inverted = wave.map((sample) => -sample);
  const { left, right, file, ...format } = write(bits, wave, inverted);
  expect(format).toMatchObject({ sampleRateHertz: 44100, channels: 2, float: bits === '32f' });
  expect(largestDifference(left, wave)).toBeLessThanOrEqual(tolerance);
  expect(largestDifference(right, inverted)).toBeLessThanOrEqual(tolerance);
  expect(file.readUInt32LE(4)).toBe(file.length - 8);
  expect([file.readUInt32LE(28), file.readUInt16LE(32)]).toEqual([44100 * frameBytes, frameBytes]);
  if (format.float) expect(file.readUInt32LE(file.indexOf('fact') + 8)).toBe(wave.length);
});

test.each(['16', '24'] as const)('%s bits: full scale does not wrap round', (bits) => {
  const { left } = write(bits, Float32Array.of(1, -1, 3, -3));
  expect([...left].map((sample) => Number(sample.toFixed(3)))).toEqual([1, -1, 1, -1]);
});

test('dither keeps a level below one step, repeats exactly and leaves silence alone', () => {
  const faint = new Float32Array(96_000).fill(0.25 * 2 ** -15, 0, 48_000);
  const { left, file } = write('16', faint);
  const meanSteps = (left.reduce((sum, sample) => sum + sample) / 48_000) * 2 ** 15;
  expect(meanSteps).toBeCloseTo(0.25, 1);
  expect(peakOf(left, 1)).toBe(0);
  expect(write('16', faint, faint, 37).file.equals(file)).toBe(true);
});

test('an earlier file stands until close, and outlasts an abort', () => {
  const folder = scratchFolder();
  const path = put(folder, 'a.wav', 'earlier');
  const writer = new WavWriter(path, { sampleRateHertz: 48000, bits: '24' });
  writer.write(wave, wave, wave.length);
  expect(readFileSync(path, 'utf8')).toBe('earlier');
  writer.abort();
  expect(readFileSync(path, 'utf8')).toBe('earlier');
  expect(readdirSync(folder)).toEqual(['a.wav']);
});

test('a recording that would pass 4 GB is refused, and can still be closed', () => {
  const path = join(scratchFolder(), 'a.wav');
  const writer = new WavWriter(path, { sampleRateHertz: 48000, bits: '32f' });
  writer.write(wave, wave, 100);
  expect(() => writer.write(wave, wave, 2 ** 29)).toThrow('4 GB');
  writer.close();
  expect(readWav(path).frames).toBe(100);
});

test.skipIf(process.platform === 'win32')('links stay links, and a private file stays private', () => {
  const folder = scratchFolder();
  const [link, target] = [join(folder, 'link'), join(folder, 'target')];
  symlinkSync('target', link);
  writeFileAtomically(link, 'first');
  chmodSync(target, 0o600);
  writeFileAtomically(link, 'second');
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect([readFileSync(target, 'utf8'), statSync(target).mode & 0o777]).toEqual(['second', 0o600]);
});

test('a path that cannot be a file is refused with the reason', () => {
  const folder = scratchFolder();
  expect(() => writeFileAtomically(folder, '')).toThrow('it is a folder');
  expect(() => writeFileAtomically(`${folder}/new/`, '')).toThrow('it is a folder');
  expect(() => writeFileAtomically(join(folder, 'no', 'a'), '')).toThrow('no such file or folder');
  expect(readdirSync(folder)).toEqual([]);
});
