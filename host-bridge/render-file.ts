import { setImmediate } from 'node:timers/promises';
import { InputError } from '../engine/input-error.js';
import type { Preset } from '../engine/instrument/schema.js';
import { printable } from './files/printable.js';
import type { Sequence } from './files/sequence.js';
import { maximumFrames, type WavBits, type WavFormat } from './files/wav-format.js';
import { WavWriter } from './files/wav-writer.js';
import { EngineRack, type RackOptions } from './offline/engine-rack.js';
import { measureSequence } from './offline/sequence-player.js';
import { PIECE_FRAMES } from './offline/stem-ring.js';

export interface RenderOptions extends RackOptions {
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

export function refuseOverlong(frames: number, format: WavFormat, path: string): void {
  const limit = maximumFrames(format);
  if (frames <= limit) return;
  const minutes = (count: number): string => (count / format.sampleRateHertz / 60).toFixed(1);
  throw new InputError(
    `cannot write ${printable(path)}: the sound lasts up to ${minutes(frames)} minutes, and a WAV file ` +
      `holds 4 GB, which is ${minutes(limit)} minutes at this sample rate and bit depth`,
  );
}

/** Writes what `fill` gives until it returns 0, and returns the largest sample. Undefined means not yet. */
export async function streamToWav(
  path: string,
  format: WavFormat,
  fill: (left: Float32Array, right: Float32Array) => number | undefined,
  signal?: AbortSignal,
): Promise<number> {
  const left = new Float32Array(PIECE_FRAMES);
  const right = new Float32Array(PIECE_FRAMES);
  const writer = new WavWriter(path, format);
  let peak = 0;
  try {
    for (let filled = fill(left, right); filled !== 0; filled = fill(left, right)) {
      const frames = filled ?? 0;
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
  const { bits = '24', signal, onProgress, ...rackOptions } = options;
  const { sampleRateHertz, tailSeconds } = options;
  const { trackFrames, ringOutFrames } = measureSequence(sequence, options);
  refuseOverlong(trackFrames + ringOutFrames, { sampleRateHertz, bits }, outPath);
  const knownFrames = trackFrames + (tailSeconds === undefined ? 0 : ringOutFrames);
  const rack = new EngineRack(sequence, preset, rackOptions);
  let doneFrames = 0;
  function fill(left: Float32Array, right: Float32Array): number | undefined {
    const frames = rack.read(left, right);
    doneFrames += frames ?? 0;
    if (frames) onProgress?.(doneFrames / sampleRateHertz, knownFrames / sampleRateHertz);
    return frames;
  }
  try {
    const peak = await streamToWav(outPath, { sampleRateHertz, bits }, fill, signal);
    return { seconds: doneFrames / sampleRateHertz, peak, faults: rack.faults };
  } finally {
    rack.close();
  }
}
