import { WavReader } from '../../host-bridge/files/wav-reader.js';
import type { Recording } from './types.js';

/** A note is looked for only this far into a file. */
const MOST_SECONDS = 30;
/** Channels whose sum holds less than this share of their power are wired against each other. */
const CANCELLING_SHARE = 0.25;

function toMono(left: Float32Array, right: Float32Array): Float32Array {
  let [apart, together] = [0, 0];
  for (let frame = 0; frame < left.length; frame++) {
    apart += left[frame] ** 2 + right[frame] ** 2;
    together += (left[frame] + right[frame]) ** 2;
  }
  const sign = together < CANCELLING_SHARE * apart ? -1 : 1;
  return left.map((sample, frame) => (sample + sign * right[frame]) / 2);
}

/** A WAV file in mono, with what was wrong with it. */
export function readRecording(path: string): Recording & { warnings: string[] } {
  const reader = new WavReader(path);
  try {
    const { sampleRateHertz } = reader;
    const [left, right] = [0, 1].map(() => new Float32Array(Math.round(MOST_SECONDS * sampleRateHertz)));
    const frames = reader.read(left, right);
    const samples = toMono(left.subarray(0, frames), right.subarray(0, frames));
    return { name: path, samples, sampleRateHertz, warnings: [...reader.warnings] };
  } finally {
    reader.close();
  }
}
