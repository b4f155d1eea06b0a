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

function levels(sound: Sound, seconds: number, highestHertz: number): number[] {
  const powers = EDGES_SECONDS.slice(1).flatMap((to, index) => {
    const from = EDGES_SECONDS[index];
    if (seconds - from < SHORTEST_SECONDS) return [];
    const analyser = new Analyser(sound, Math.min(to, seconds) - from);
    const power = analyser.powerFrom(from);
    const edges = EDGES_HERTZ.filter((hertz) => hertz < highestHertz);
    return edges.slice(1).map((hertz, band) => analyser.band(power, edges[band], hertz));
  });
  const whole = powerDecibels(sum(powers));
  return powers.map((power) => Math.max(powerDecibels(power) - whole, FLOOR_DECIBELS));
}

/** The mean gap in decibels over the cells of time and frequency where either is heard. Both start at their onset. */
export function timbreDistance(first: Sound, second: Sound): number {
  const seconds = Math.min(secondsOf(first), secondsOf(second));
  const highestHertz = Math.min(first.sampleRateHertz, second.sampleRateHertz) / 2;
  const [ours, theirs] = [first, second].map((sound) => levels(sound, seconds, highestHertz));
  const heard = [...ours.keys()].filter((cell) => Math.max(ours[cell], theirs[cell]) > FLOOR_DECIBELS);
  return mean(heard.map((cell) => Math.abs(ours[cell] - theirs[cell])));
}
