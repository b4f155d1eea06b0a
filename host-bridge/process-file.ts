import type { Preset } from '../engine/instrument/schema.js';
import type { Sequence } from './files/sequence.js';
import type { WavReader } from './files/wav-reader.js';
import { SequencePlayer } from './offline/sequence-player.js';
import { PIECE_FRAMES } from './offline/stem-ring.js';
import { type RenderOptions, type RenderResult, refuseOverlong, streamToWav } from './render-file.js';

interface ProcessOptions
  extends Omit<RenderOptions, 'sampleRateHertz' | 'programs' | 'channels' | 'threads'> {
  /** From 0, the input alone, to 1, the effect alone. */
  mix: number;
  /** Notes and controllers for the effect, from the input's time zero. */
  sequence?: Sequence;
}

/** Streams audio through an effect to a WAV file at the same rate, which appears only when it is whole. */
export async function processToWav(
  input: WavReader,
  preset: Preset,
  outPath: string,
  options: ProcessOptions,
): Promise<RenderResult> {
  const { mix, sequence = { messages: [], endSeconds: 0 }, bits = '24', ...rest } = options;
  const { signal, onProgress, ...playerOptions } = rest;
  const { sampleRateHertz } = input;
  const player = new SequencePlayer(sequence, preset, { ...playerOptions, sampleRateHertz });
  const knownFrames = Math.max(input.expectedFrames, player.trackFrames);
  refuseOverlong(knownFrames + player.ringOutFrames, { sampleRateHertz, bits }, outPath);
  const dry = { left: new Float32Array(PIECE_FRAMES), right: new Float32Array(PIECE_FRAMES) };

  function fill(left: Float32Array, right: Float32Array): number {
    const inputFrames = input.read(dry.left, dry.right);
    if (inputFrames > 0) player.extendTrack(player.frame + inputFrames);
    const frames = player.read(left, right, dry);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = dry.left[frame] * (1 - mix) + left[frame] * mix;
      right[frame] = dry.right[frame] * (1 - mix) + right[frame] * mix;
    }
    onProgress?.(player.frame / sampleRateHertz, Math.max(knownFrames, player.trackFrames) / sampleRateHertz);
    return frames;
  }

  const peak = await streamToWav(outPath, { sampleRateHertz, bits }, fill, signal);
  return { seconds: player.frame / sampleRateHertz, peak, faults: player.faults };
}
