import type { Sequence } from '../host-bridge/files/sequence.js';
import { InputError } from '../host-bridge/input-error.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { SAMPLE_RATE_HERTZ } from '../host-bridge/offline/limits.js';
import { SequencePlayer } from '../host-bridge/offline/sequence-player.js';
import { requireKind } from '../host-bridge/presets/kind.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { loadTuning } from '../host-bridge/tuning/load.js';
import type { RenderOptions, Sound } from './types.js';

/** Two gigabytes of samples: 93 minutes at 48 kHz. */
const FRAME_LIMIT = 2 ** 28;

export function renderSequence(sequence: Sequence, options: RenderOptions, inputWarnings: string[]): Sound {
  const { sampleRateHertz = SAMPLE_RATE_HERTZ.usual, tailSeconds, dry, tuning: scale, keymap, mpe } = options;
  const { preset } = requireKind('instrument', loadPreset(options.preset));
  const tuningHertz = scale === undefined && keymap === undefined ? undefined : loadTuning({ scale, keymap });
  const kernels = loadNativeKernels();
  const player = new SequencePlayer(sequence, preset, {
    sampleRateHertz,
    tailSeconds,
    dry,
    tuningHertz,
    mpe,
    kernels,
  });
  if (player.longestFrames > FRAME_LIMIT) {
    const minutes = (frames: number): string => (frames / sampleRateHertz / 60).toFixed(1);
    throw new InputError(
      `the sound lasts up to ${minutes(player.longestFrames)} minutes, and ${minutes(FRAME_LIMIT)} ` +
        'is the most that can be rendered to memory at this sample rate',
    );
  }
  const left = new Float32Array(player.longestFrames);
  const right = new Float32Array(player.longestFrames);
  const frames = player.read(left, right);
  const warnings = [...inputWarnings];
  if (!kernels) warnings.push('the native kernels are missing; used the slower TypeScript kernels');
  if (player.faults > 0) warnings.push(`${player.faults} of the notes became unstable and fell silent`);
  // A copy and not a view, so that each channel's `buffer` holds its samples and nothing else.
  const trim = (samples: Float32Array): Float32Array =>
    frames < samples.length ? samples.slice(0, frames) : samples;
  return { left: trim(left), right: trim(right), sampleRateHertz, warnings };
}
