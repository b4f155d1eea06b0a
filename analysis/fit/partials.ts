import { NEPERS_PER_DECAY } from '../../engine/context.js';
import { InputError } from '../../engine/input-error.js';
import { type Clip, clipNote } from './clip.js';
import { clearFrames, fitDecay, SLOPE_FRAMES, trackPartials, windowSeconds } from './envelopes.js';
import { largest } from './numbers.js';
import { findSeries } from './pitch.js';

interface MeasuredPartial {
  /** 1 for the fundamental. */
  number: number;
  hertz: number;
  /** At its loudest, against a sinusoid of full scale. */
  decibels: number;
  /** Time to fall by 60 dB. A partial that is held or grows gets 120. */
  decaySeconds: number;
}

const STEADY_SECONDS = 120;

/** The partials of one note that stand clear of the noise, rising. None for silence, noise or a click. */
export function measurePartials(
  samples: Float32Array,
  sampleRateHertz: number,
  nearHertz?: number,
): MeasuredPartial[] {
  let clip: Clip;
  try {
    clip = clipNote({ samples, sampleRateHertz }, 'the sound');
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
  const series = findSeries(clip, nearHertz);
  if (!series) return [];
  const envelopes = trackPartials(clip, series, windowSeconds(series.pitchHertz));
  const frames = clearFrames(envelopes);
  return [...series.found]
    .filter(([number]) => frames[number - 1] >= SLOPE_FRAMES)
    .map(([number, hertz]) => {
      const levels = envelopes.decibels[number - 1];
      const nepersPerSecond = fitDecay(envelopes.seconds, levels, frames[number - 1]);
      const decaySeconds = NEPERS_PER_DECAY / Math.max(nepersPerSecond, NEPERS_PER_DECAY / STEADY_SECONDS);
      return { number, hertz, decibels: largest(levels), decaySeconds };
    });
}
