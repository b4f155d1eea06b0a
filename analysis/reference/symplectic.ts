// The explicit symplectic partitioned Runge-Kutta methods of Ishikawa, Michels and Yaguchi (2018), §4.

interface SymplecticMethod {
  /** b̂ and b: each stage moves the positions, then the velocities, by these shares of the step. */
  drifts: number[];
  kicks: number[];
}

export interface SeparableSystem {
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  accelerate(accelerations: Float64Array): void;
}

const OUTER = (2 + Math.cbrt(2) + 1 / Math.cbrt(2)) / 3;
const INNER = 1 - 2 * OUTER;

/** By their number of stages. */
export const SYMPLECTIC_METHODS = {
  3: { drifts: [1, -2 / 3, 2 / 3], kicks: [-1 / 24, 3 / 4, 7 / 24] },
  4: {
    drifts: [OUTER / 2, (OUTER + INNER) / 2, (OUTER + INNER) / 2, OUTER / 2],
    kicks: [OUTER, INNER, OUTER, 0],
  },
  6: {
    drifts: [1 / 2, -1 / 3, 1 / 3, 1 / 3, -1 / 3, 1 / 2],
    kicks: [-1 / 48, 3 / 8, 7 / 24, 3 / 8, -1 / 48, 0],
  },
} satisfies Record<number, SymplecticMethod>;

/** Algorithm 1, in place. `watch` runs after each step. */
export function integrate(
  system: SeparableSystem,
  { drifts, kicks }: SymplecticMethod,
  rateHertz: number,
  seconds: number,
  watch?: () => void,
): void {
  const { positions, velocities } = system;
  const accelerations = new Float64Array(positions.length);
  for (let step = Math.round(seconds * rateHertz); step > 0; step--) {
    for (let stage = 0; stage < drifts.length; stage++) {
      const drift = drifts[stage] / rateHertz;
      const kick = kicks[stage] / rateHertz;
      for (let index = 0; index < positions.length; index++) positions[index] += drift * velocities[index];
      if (kick === 0) continue;
      system.accelerate(accelerations);
      for (let index = 0; index < positions.length; index++) velocities[index] += kick * accelerations[index];
    }
    watch?.();
  }
}
