// A recorded note beside the model's.
import type { Recording } from '../../../analysis/fit/index.js';
import { renderNote } from '../../../analysis/fit/render-note.js';
import { measureTake } from '../../../analysis/fit/takes.js';
import type { Sound } from '../../../analysis/fit/types.js';
import { InputError } from '../../../engine/input-error.js';
import type { KernelBackend } from '../../../engine/kernels/kernels.js';
import { type Comparison, OUTLINE, type Outline } from '../../shared/protocol.js';
import type { Programme } from '../sound/deck-contract.js';
import { bandMeter, decibelsOf } from './bands.js';

const BANDS = 400;
const WINDOW_SECONDS = 0.6;
const FLOOR_DECIBELS = -90;

function fromLoudest(decibels: number[]): number[] {
  const top = Math.max(...decibels);
  return decibels.map((level) => Math.round(10 * Math.max(level - top, FLOOR_DECIBELS)) / 10);
}

/** The sound starts at its onset. */
function outlineOf(sound: Sound): Outline {
  const frames = Math.round((OUTLINE.seconds * sound.sampleRateHertz) / OUTLINE.steps);
  const steps = Math.max(Math.min(Math.floor(sound.samples.length / frames), OUTLINE.steps), 1);
  const envelope = Array.from({ length: steps }, (_, step) =>
    decibelsOf(Math.hypot(...sound.samples.subarray(step * frames, (step + 1) * frames))),
  );
  const spectrum = bandMeter(sound, WINDOW_SECONDS, OUTLINE, BANDS)(-WINDOW_SECONDS / 4);
  return { spectrum: fromLoudest(spectrum), envelope: fromLoudest(envelope) };
}

/** One recording that is no clear note does not keep the others from being shown. */
export function compare({ preset }: Programme, recording: Recording, kernels?: KernelBackend): Comparison {
  try {
    const { key, clip } = measureTake(recording);
    const model = renderNote(preset, Math.round(key), OUTLINE.seconds, kernels);
    return { key: Math.round(key), recording: outlineOf(clip), model: outlineOf(model) };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}
