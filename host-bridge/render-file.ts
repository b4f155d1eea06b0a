import { setImmediate } from 'node:timers/promises';
import type { Preset } from '../engine/instrument/schema.js';
import { printable } from './files/printable.js';
import type { Sequence } from './files/sequence.js';
import { maximumFrames, type WavBits, type WavFormat } from './files/wav-format.js';
import { WavWriter } from './files/wav-writer.js';
import { InputError } from './input-error.js';
import { type PlayerOptions, SequencePlayer } from './offline/sequence-player.js';

export interface RenderOptions extends PlayerOptions {
  /** 24 unless given. */
  bits?: WavBits;
  /** Stops the render, which then rejects and leaves the output path as it was. */
  signal?: AbortSignal;
  /** `seconds` passes `totalSeconds` in a ring-out, whose length is not known beforehand. */
  onProgress?: (seconds: number, totalSeconds: number) => void;
}

export interface RenderResult {
  seconds: number;
  /** The largest sample; full scale is 1. */
  peak: number;
  /** Voices silenced for turning non-finite. */
  faults: number;
}

const PIECE_FRAMES = 8192;

export function refuseOverlong(frames: number, format: WavFormat, path: string): void {
  const limit = maximumFrames(format);
  if (frames <= limit) return;
  const minutes = (count: number): string => (count / format.sampleRateHertz / 60).toFixed(1);
  throw new InputError(
    `cannot write ${printable(path)}: the sound lasts up to ${minutes(frames)} minutes, and a WAV file ` +
      `holds 4 GB, which is ${minutes(limit)} minutes at this sample rate and bit depth`,
  );
}

/** Writes what `fill` gives until it returns no frames, and returns the largest sample. */
export async function streamToWav(
  path: string,
  format: WavFormat,
  pieceFrames: number,
  fill: (left: Float32Array, right: Float32Array) => number,
  signal?: AbortSignal,
): Promise<number> {
  const left = new Float32Array(pieceFrames);
  const right = new Float32Array(pieceFrames);
  const writer = new WavWriter(path, format);
  let peak = 0;
  try {
    for (let frames = fill(left, right); frames > 0; frames = fill(left, right)) {
      for (let frame = 0; frame < frames; frame++) {
        peak = Math.max(peak, Math.abs(left[frame]), Math.abs(right[frame]));
      }
      writer.write(left, right, frames);
      // Signal handlers run only between turns of the event loop.
      await setImmediate();
      signal?.throwIfAborted();
    }
    writer.close();
  } finally {
    writer.abort();
  }
  return peak;
}

/** Streams a sequence to a WAV file, which appears only when it is whole. */
export async function renderToWav(
  sequence: Sequence,
  preset: Preset,
  outPath: string,
  options: RenderOptions,
): Promise<RenderResult> {
  const { bits = '24', signal, onProgress, ...playerOptions } = options;
  const { sampleRateHertz, tailSeconds } = options;
  const player = new SequencePlayer(sequence, preset, playerOptions);
  refuseOverlong(player.longestFrames, { sampleRateHertz, bits }, outPath);
  const knownFrames = tailSeconds === undefined ? player.trackFrames : player.longestFrames;
  function fill(left: Float32Array, right: Float32Array): number {
    const frames = player.read(left, right);
    if (frames > 0) onProgress?.(player.frame / sampleRateHertz, knownFrames / sampleRateHertz);
    return frames;
  }
  const pieceFrames = Math.max(PIECE_FRAMES, options.blockFrames ?? 0);
  const peak = await streamToWav(outPath, { sampleRateHertz, bits }, pieceFrames, fill, signal);
  return { seconds: player.frame / sampleRateHertz, peak, faults: player.faults };
}
