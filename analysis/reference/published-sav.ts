import { finestGrid, frameCount, type Release, startMetres } from './taut-string.js';

interface SavMotion {
  middleMetres: Float64Array;
  /** Ψ, in √J. */
  auxiliary: Float64Array;
}

/**
 * The pointwise cubic string as Russo, Bilbao and Ducceschi (2024) give it: scheme 29 with potential 14b,
 * whose Ψ is free to drift. `shiftJoules` is their α0.
 */
export function publishedSav(release: Release, shiftJoules: number): SavMotion {
  const { string, rateHertz } = release;
  const { intervals, spacing, tension, bending, viscosity, loss } = finestGrid(release);
  const metresPerNewton = 1 / (string.kilogramsPerMetre * spacing * rateHertz ** 2 * (1 + loss / 2));
  const modulus = (string.stretchNewtons - string.tensionNewtons) / (4 * spacing ** 3);
  const points = Float64Array.from({ length: intervals + 1 }, (_, at) =>
    at % intervals ? startMetres(release, at / intervals) : 0,
  );
  const [steps, stress, gradient, free] = [0, 1, 2, 3].map(() => new Float64Array(intervals + 1));

  const motion = {
    middleMetres: new Float64Array(frameCount(release)),
    auxiliary: new Float64Array(frameCount(release)),
  };
  let auxiliary = 0;
  for (let frame = 0; frame < motion.auxiliary.length; frame++) {
    let quartic = points[1] ** 4;
    for (let at = 1; at < intervals; at++) {
      const before = points[at] - points[at - 1];
      const after = points[at + 1] - points[at];
      stress[at] = tension * points[at] - bending * (after - before) + viscosity * steps[at];
      gradient[at] = before * before * before - after * after * after;
      quartic += after * after * after * after;
    }
    const root = Math.sqrt(modulus * quartic + shiftJoules);
    if (frame === 0) auxiliary = root;
    let travel = 0;
    let compliance = 0;
    for (let at = 1; at < intervals; at++) {
      gradient[at] *= (2 * modulus) / root;
      free[at] =
        ((1 - loss / 2) * steps[at] + stress[at - 1] - 2 * stress[at] + stress[at + 1]) / (1 + loss / 2);
      travel += gradient[at] * (free[at] + steps[at]);
      compliance += gradient[at] * gradient[at] * metresPerNewton;
    }
    // The mean of Ψ before and after, by the Sherman-Morrison formula. From rest, the first step is half a step.
    const mean = frame === 0 ? root : (auxiliary + travel / 4) / (1 + compliance / 4);
    motion.middleMetres[frame] = points[intervals / 2];
    motion.auxiliary[frame] = mean;
    auxiliary = 2 * mean - auxiliary;
    for (let at = 1; at < intervals; at++) {
      steps[at] = (frame === 0 ? 0.5 : 1) * (free[at] - metresPerNewton * mean * gradient[at]);
      points[at] += steps[at];
      if (frame === 0) auxiliary += (gradient[at] * steps[at]) / 2;
    }
  }
  return motion;
}
