import { dot } from '../algebra/vectors.js';
import { frameCount, middleShape, modeOf, type Release, type TautString } from './taut-string.js';

/** Bilbao (2004), Figure 1. */
export const STEEL_STRING: TautString = {
  lengthMetres: 0.65,
  kilogramsPerMetre: 6e-4,
  tensionNewtons: 120,
  stretchNewtons: 2e11 * 3.6e-8,
  bendingStiffness: 0,
  lossPerSecond: 0,
  viscosity: 0,
};

interface InterleavedMotion {
  middleMetres: Float64Array;
  /** Eq. 14. */
  joules: Float64Array;
  /** The largest share of the energy that the top quarter of the modes ever held as motion. */
  topShare: number;
}

/** The Kirchhoff-Carrier string by scheme 11 of Bilbao (2004), which has no stiffness and no loss. */
export function interleavedString(release: Release): InterleavedMotion {
  const { string, amplitudes, rateHertz } = release;
  const modes = amplitudes.map((_, mode) => modeOf(string, mode));
  /** c0 k D, and B. */
  const angles = modes.map(({ radiansPerSecond }) => radiansPerSecond / rateHertz);
  const hardening = string.stretchNewtons / (2 * string.lengthMetres * string.tensionNewtons ** 2);
  const slopePerMetre = modes.map(
    ({ wavenumber }) => wavenumber * Math.sqrt((string.tensionNewtons * string.lengthMetres) / 2),
  );
  const toMiddle = slopePerMetre.map((slope, mode) => middleShape(mode) / slope);
  /** Q, and P half a step behind it. */
  let slopes = amplitudes.map((metres, mode) => metres * slopePerMetre[mode]);
  let momenta = slopes.map(() => 0);

  const motion = {
    middleMetres: new Float64Array(frameCount(release)),
    joules: new Float64Array(frameCount(release)),
    topShare: 0,
  };
  for (let frame = 0; frame < motion.joules.length; frame++) {
    motion.middleMetres[frame] = dot(slopes, toMiddle);
    const turns = slopes.map((slope, mode) => angles[mode] * slope);
    // Eq. 15. From rest, the first step is half a step.
    const gain = (1 + hardening * dot(slopes, slopes)) / (1 + (hardening / 2) * dot(turns, turns));
    momenta = momenta.map((momentum, mode) => momentum - (frame === 0 ? 0.5 : 1) * gain * turns[mode]);
    const next = slopes.map((slope, mode) => slope + angles[mode] * momenta[mode]);
    const product = dot(next, slopes);
    motion.joules[frame] = (dot(momenta, momenta) + product + (hardening / 2) * product ** 2) / 2;
    const top = momenta.slice(Math.floor(0.75 * modes.length));
    motion.topShare = Math.max(motion.topShare, dot(top, top) / 2 / motion.joules[frame]);
    slopes = next;
  }
  return motion;
}

/** The lowest stable rate (eq. 16). With the string's energy, the lowest free of spurious oscillation (§3.5). */
export function leastRateHertz(string: TautString, modeCount: number, joules = 0): number {
  const gain = 1 + (joules * string.stretchNewtons) / (2 * string.lengthMetres * string.tensionNewtons ** 2);
  return modeOf(string, modeCount - 1).radiansPerSecond / (2 * Math.sqrt(gain - Math.sqrt(gain * gain - 1)));
}
