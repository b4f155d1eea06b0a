// Sets of modes whose frequencies are so related that they can pass energy between them.

export interface Resonance {
  /** The mode that is driven, counted from 1. */
  mode: number;
  /** As "1:3 with 2", or "2+4" and "2×3-1" for a combination. */
  name: string;
  /** How far the mode lies above the frequency that drives it. */
  cents: number;
  /** Whether it needs a quadratic coupling, which flat structures lack. */
  quadratic: boolean;
  combination: boolean;
}

const MULTIPLES = [1, 2, 3, 5];

/** Those that drive one mode from the modes below it, the nearest first. */
export function resonancesOf(hertz: readonly number[], mode: number, withinCents: number): Resonance[] {
  const found: Resonance[] = [];
  const own = hertz[mode - 1];
  const [least, most] = [-1, 1].map((side) => own * 2 ** ((side * withinCents) / 1200));
  const consider = (driving: number, name: () => string, quadratic: boolean, combination: boolean): void => {
    if (driving < least || driving > most) return;
    found.push({ mode, name: name(), cents: 1200 * Math.log2(own / driving), quadratic, combination });
  };
  for (let first = 1; first < mode; first++) {
    const low = hertz[first - 1];
    for (const multiple of MULTIPLES)
      consider(multiple * low, () => `1:${multiple} with ${first}`, multiple === 2, false);
    for (let second = first + 1; second < mode; second++) {
      const high = hertz[second - 1];
      consider(low + high, () => `${first}+${second}`, true, true);
      consider(2 * low + high, () => `2×${first}+${second}`, false, true);
      consider(low + 2 * high, () => `${first}+2×${second}`, false, true);
      consider(2 * high - low, () => `2×${second}-${first}`, false, true);
      for (let third = second + 1; third < mode && low + high + hertz[third - 1] <= most; third++) {
        consider(low + high + hertz[third - 1], () => `${first}+${second}+${third}`, false, true);
      }
    }
  }
  return found.sort((a, b) => Math.abs(a.cents) - Math.abs(b.cents));
}
