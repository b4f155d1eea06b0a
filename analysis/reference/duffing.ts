// With the mean tension, a string let go in its first mode stays in it, and is a Duffing oscillator.
import { frameCount, modeOf, type Release } from './taut-string.js';

const SUB_STEPS = 8;

/** The middle of the string, by the classical Runge-Kutta method on steps far below the frame. */
export function duffingMetres(release: Release): Float64Array {
  const { string, amplitudes, rateHertz } = release;
  const { wavenumber, radiansPerSecond, nepersPerSecond } = modeOf(string, 0);
  const cubic = (string.stretchNewtons * wavenumber ** 4) / (4 * string.kilogramsPerMetre);
  const rates = ([metres, speed]: number[]): number[] => [
    speed,
    -2 * nepersPerSecond * speed - radiansPerSecond ** 2 * metres - cubic * metres ** 3,
  ];
  const step = 1 / (rateHertz * SUB_STEPS);
  let state = [amplitudes[0], 0];
  const ahead = (slope: number[], share: number): number[] =>
    rates(state.map((value, at) => value + share * step * slope[at]));
  return Float64Array.from({ length: frameCount(release) }, (_, frame) => {
    for (let count = 0; frame > 0 && count < SUB_STEPS; count++) {
      const first = rates(state);
      const second = ahead(first, 0.5);
      const third = ahead(second, 0.5);
      const fourth = ahead(third, 1);
      state = state.map(
        (value, at) => value + (step / 6) * (first[at] + 2 * second[at] + 2 * third[at] + fourth[at]),
      );
    }
    return state[0];
  });
}
