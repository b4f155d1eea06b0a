// One number for how differently two notes sound, whatever their loudness.
import { geometricSteps, mean, powerDecibels, sum } from './numbers.js';
import { Analyser, secondsOf } from './spectrum.js';
import type { Sound } from './types.js';

/** Half octaves. */
const EDGES_HERTZ = geometricSteps(50, 12800, 17);
/** Each stretch of time is about as long as all that came before it. */
const EDGES_SECONDS = [0, 0.15, 0.35, 0.75, 1.5, 3];
const SHORTEST_SECONDS = 0.1;
const FLOOR_DECIBELS = -60;

/** One band over one stretch of time, in two sounds. */
export interface Patch {
  toSeconds: number;
  fromHertz: number;
  toHertz: number;
  /** Decibels against the whole of that sound. */
  first: number;
  second: number;
  /** Whether either is above the floor. */
  heard: boolean;
}

/** Both sounds start at their onset. They are compared for as long and as high as both reach. */
export function pairPatches(first: Sound, second: Sound): Patch[] {
  const seconds = Math.min(secondsOf(first), secondsOf(second));
  const highestHertz = Math.min(first.sampleRateHertz, second.sampleRateHertz) / 2;
  const edges = EDGES_HERTZ.filter((hertz) => hertz < highestHertz);
  const bands = edges.slice(1).map((toHertz, band) => ({ fromHertz: edges[band], toHertz }));
  const spans = EDGES_SECONDS.slice(1)
    .map((to, index) => [EDGES_SECONDS[index], Math.min(to, seconds)])
    .filter(([from, to]) => to - from >= SHORTEST_SECONDS);
  const [ours, theirs] = [first, second].map((sound) => {
    const powers = spans.flatMap(([from, to]) => {
      const analyser = new Analyser(sound, to - from);
      const power = analyser.powerFrom(from);
      return bands.map(({ fromHertz, toHertz }) => analyser.band(power, fromHertz, toHertz));
    });
    const whole = powerDecibels(sum(powers));
    return powers.map((power) => Math.max(powerDecibels(power) - whole, FLOOR_DECIBELS));
  });
  return spans
    .flatMap(([, toSeconds]) => bands.map((band) => ({ toSeconds, ...band })))
    .map((place, at) => ({
      ...place,
      first: ours[at],
      second: theirs[at],
      heard: Math.max(ours[at], theirs[at]) > FLOOR_DECIBELS,
    }));
}

/** The mean gap in decibels, over the patches where either is heard. */
export function timbreDistance(first: Sound, second: Sound): number {
  const heard = pairPatches(first, second).filter((patch) => patch.heard);
  return mean(heard.map((patch) => Math.abs(patch.first - patch.second)));
}
