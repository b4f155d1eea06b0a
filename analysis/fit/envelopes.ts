// How the level of each partial moves through a note.
import { NEPERS_PER_DECIBEL } from '../../engine/context.js';
import { largest, median, powerDecibels } from './numbers.js';
import { HIGHEST_HERTZ, MOST_PARTIALS, partialHertz, type Series } from './pitch.js';
import { Analyser, secondsOf } from './spectrum.js';
import type { Sound } from './types.js';

export interface Envelopes {
  /** The middle of each frame, from the onset. */
  seconds: number[];
  /** By partial, from the first, and then by frame. */
  decibels: number[][];
  /** For each partial, the steady noise beside it. */
  noiseDecibels: number[];
}

/** Enough periods to leave a gap between the partials, in which the noise can be read. */
const WINDOW_PERIODS = 8;
const SHORTEST_WINDOW_SECONDS = 0.04;
const CLEAR_DECIBELS = 12;
/** Further down than this, beats and the room say more than the string. */
const DEEPEST_FALL_DECIBELS = 45;
const DEEPEST_DECIBELS = 80;
/** The fewest frames through which a slope means anything. */
export const SLOPE_FRAMES = 4;

export function windowSeconds(pitchHertz: number): number {
  return Math.max(WINDOW_PERIODS / pitchHertz, SHORTEST_WINDOW_SECONDS);
}

/** Two sounds that are to be compared must be given one `frameSeconds`. */
export function trackPartials(sound: Sound, series: Series, frameSeconds: number): Envelopes {
  const analyser = new Analyser(sound, frameSeconds);
  const hop = frameSeconds / 2;
  const frames = Math.max(Math.floor((secondsOf(sound) - frameSeconds) / hop + 1e-3) + 1, 1);
  const spectra = Array.from({ length: frames }, (_, frame) => analyser.powerFrom(frame * hop));
  const late = spectra.slice(frames >> 1);
  const decibels: number[][] = [];
  const noiseDecibels: number[] = [];
  const highest = Math.min(HIGHEST_HERTZ, 0.44 * sound.sampleRateHertz);
  for (let number = 1; number <= MOST_PARTIALS && partialHertz(series, number) < highest; number++) {
    const hertz = partialHertz(series, number);
    const reach = Math.min(series.pitchHertz / 4, 2 / frameSeconds + 0.01 * hertz);
    const gap = (hertz + partialHertz(series, number + 1)) / 2;
    const level = (power: Float64Array, at: number, half: number): number =>
      powerDecibels((analyser.band(power, at - half, at + half) * reach) / half);
    decibels.push(spectra.map((power) => level(power, hertz, reach)));
    noiseDecibels.push(median(late.map((power) => level(power, gap, reach / 2))));
  }
  return { seconds: spectra.map((_, frame) => (frame + 1) * hop), decibels, noiseDecibels };
}

/** For each partial, how many frames pass before it is lost for good. */
export function clearFrames({ decibels, noiseDecibels }: Envelopes): number[] {
  const loudest = largest(decibels.map(largest));
  return decibels.map((levels, index) => {
    const least = Math.max(
      noiseDecibels[index] + CLEAR_DECIBELS,
      largest(levels) - DEEPEST_FALL_DECIBELS,
      loudest - DEEPEST_DECIBELS,
    );
    // A beat dips under the limit and comes back, but a late noise has more frames under it than over.
    let [frames, clear] = [0, 0];
    levels.forEach((level, frame) => {
      if (level > least && ++clear > 0.7 * (frame + 1)) frames = frame + 1;
    });
    // One frame alone is the click of the attack, or chance.
    return frames > 1 ? frames : 0;
  });
}

/** Nepers per second, by a straight line through the first `frames` levels, less the one that holds the attack. */
export function fitDecay(seconds: number[], decibels: number[], frames: number): number {
  let [total, sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0, 0];
  for (let frame = 1; frame < frames; frame++) {
    const weight = earliness(seconds[frame]);
    total += weight;
    sumX += weight * seconds[frame];
    sumY += weight * decibels[frame];
    sumXX += weight * seconds[frame] ** 2;
    sumXY += weight * seconds[frame] * decibels[frame];
  }
  const slope = (total * sumXY - sumX * sumY) / (total * sumXX - sumX ** 2);
  return -slope * NEPERS_PER_DECIBEL;
}

/** The weight of a frame. Most notes are played short, so their first moments matter most. */
export function earliness(seconds: number): number {
  return 1 / (seconds + 0.2);
}
