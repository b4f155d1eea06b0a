import { InputError } from '../engine/input-error.js';
import type { Sequence } from '../host-bridge/files/sequence.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { idleChannelWarnings, loadCast } from '../host-bridge/offline/cast.js';
import { EngineRack } from '../host-bridge/offline/engine-rack.js';
import { SAMPLE_RATE_HERTZ } from '../host-bridge/offline/limits.js';
import { measureSequence } from '../host-bridge/offline/sequence-player.js';
import { PIECE_FRAMES } from '../host-bridge/offline/stem-ring.js';
import { loadTuning } from '../host-bridge/tuning/load.js';
import type { RenderOptions, Sound } from './types.js';

/** Two gigabytes of samples: 93 minutes at 48 kHz. */
const FRAME_LIMIT = 2 ** 28;

/** Closes the rack, and returns the number of frames. */
function readWhole(rack: EngineRack, left: Float32Array, right: Float32Array): number {
  try {
    for (let done = 0; ; ) {
      const end = done + PIECE_FRAMES;
      const frames = rack.read(left.subarray(done, end), right.subarray(done, end));
      if (frames === 0) return done;
      done += frames ?? 0;
    }
  } finally {
    rack.close();
  }
}

export function renderSequence(sequence: Sequence, options: RenderOptions, inputWarnings: string[]): Sound {
  const { sampleRateHertz = SAMPLE_RATE_HERTZ.usual, tailSeconds, dry, tuning: scale, keymap, mpe } = options;
  const names = Object.entries(options.channels ?? {}).flatMap(([channel, name]) =>
    name === undefined ? [] : [[Number(channel), name] as const],
  );
  const cast = loadCast(options.preset, [], new Map(names));
  const tuningHertz = scale === undefined && keymap === undefined ? undefined : loadTuning({ scale, keymap });
  const kernels = loadNativeKernels();
  const rackOptions = {
    sampleRateHertz,
    tailSeconds,
    dry,
    tuningHertz,
    mpe,
    kernels,
    channels: cast.channels,
  };
  const { trackFrames, ringOutFrames } = measureSequence(sequence, rackOptions);
  const longestFrames = trackFrames + ringOutFrames;
  if (longestFrames > FRAME_LIMIT) {
    const minutes = (frames: number): string => (frames / sampleRateHertz / 60).toFixed(1);
    throw new InputError(
      `the sound lasts up to ${minutes(longestFrames)} minutes, and ${minutes(FRAME_LIMIT)} ` +
        'is the most that can be rendered to memory at this sample rate',
    );
  }
  const left = new Float32Array(longestFrames);
  const right = new Float32Array(longestFrames);
  const rack = new EngineRack(sequence, cast.preset, rackOptions);
  const frames = readWhole(rack, left, right);
  const warnings = [...inputWarnings, ...idleChannelWarnings(sequence, cast)];
  if (!kernels) warnings.push('the native kernels are missing; used the slower TypeScript kernels');
  if (rack.faults > 0) warnings.push(`${rack.faults} of the notes became unstable and fell silent`);
  // A copy and not a view, so that each channel's `buffer` holds its samples and nothing else.
  const trim = (samples: Float32Array): Float32Array =>
    frames < samples.length ? samples.slice(0, frames) : samples;
  return { left: trim(left), right: trim(right), sampleRateHertz, warnings };
}
