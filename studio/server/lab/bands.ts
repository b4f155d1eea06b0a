import { Analyser } from '../../../analysis/fit/spectrum.js';
import type { Sound } from '../../../analysis/fit/types.js';

export const decibelsOf = (amplitude: number): number => 20 * Math.log10(Math.max(amplitude, 1e-9));

/** Gives the highest level in each of `count` bands of equal ratio, in a window from any time on. */
export function bandMeter(
  sound: Sound,
  windowSeconds: number,
  { lowHertz, highHertz }: { lowHertz: number; highHertz: number },
  count: number,
): (startSeconds: number) => number[] {
  const analyser = new Analyser(sound, windowSeconds);
  const binAt = (band: number): number =>
    (lowHertz * (highHertz / lowHertz) ** (band / count)) / analyser.binHertz;
  return (startSeconds) => {
    const power = analyser.powerFrom(startSeconds);
    return Array.from({ length: count }, (_, band) => {
      const middle = binAt(band + 0.5);
      const below = Math.floor(middle);
      let most = power[below] + (middle - below) * (power[below + 1] - power[below]);
      for (let bin = Math.ceil(binAt(band)); bin < binAt(band + 1); bin++) most = Math.max(most, power[bin]);
      return decibelsOf(Math.sqrt(most));
    });
  };
}
