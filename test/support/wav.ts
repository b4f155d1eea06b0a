import { readFileSync } from 'node:fs';

interface Wav {
  sampleRateHertz: number;
  bits: number;
  float: boolean;
  channels: number;
  frames: number;
  left: Float32Array;
  /** The same as `left` in a mono file. */
  right: Float32Array;
}

const FLOAT_TAG = 3;
const EXTENSIBLE_TAG = 0xfffe;

function chunksOf(file: Buffer): Map<string, Buffer> {
  if (file.toString('latin1', 0, 4) !== 'RIFF' || file.toString('latin1', 8, 12) !== 'WAVE') {
    throw new Error('not a WAV file');
  }
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at < file.length; ) {
    const id = file.toString('latin1', at, at + 4);
    const size = file.readUInt32LE(at + 4);
    if (at + 8 + size > file.length) throw new Error(`the ${id} chunk runs past the end of the file`);
    chunks.set(id, file.subarray(at + 8, at + 8 + size));
    at += 8 + size + (size % 2);
  }
  return chunks;
}

/** Reads integer or float WAV. It is strict, so that a file with unfinished sizes fails its test. */
export function readWav(path: string): Wav {
  const chunks = chunksOf(readFileSync(path));
  const [format, data] = [chunks.get('fmt '), chunks.get('data')];
  if (!format || !data) throw new Error(`${path} lacks a fmt or data chunk`);
  const tag = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE_TAG ? 24 : 0);
  const [channels, bits] = [format.readUInt16LE(2), format.readUInt16LE(14)];
  const [float, width] = [tag === FLOAT_TAG, bits / 8];
  const frames = data.length / width / channels;
  const channel = (index: number) =>
    Float32Array.from({ length: frames }, (_, frame) => {
      const at = (frame * channels + index) * width;
      return float ? data.readFloatLE(at) : data.readIntLE(at, width) / 2 ** (bits - 1);
    });
  const [left, right] = [channel(0), channel(Math.min(1, channels - 1))];
  return { sampleRateHertz: format.readUInt32LE(4), bits, float, channels, frames, left, right };
}
