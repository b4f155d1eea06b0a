import { findSlips, helmholtzSince } from '../reference/slips.js';
import { SAMPLE_RATE_HERTZ } from './bow-rig.js';

export interface Cell {
  regime: 'helmholtz' | 'multiple-slip' | 'raucous' | 'silent';
  /** In a Guettler map: periods from the first slip until Helmholtz motion. */
  settlePeriods?: number;
}

/** The end of a stroke by which it is judged. */
export const PROVING_PERIODS = 8;
/** A string that swings by less than this share of the bow's speed is stuck, or the bow skates over it. */
const SILENT_SHARE = 0.25;
/** Within this share of the bow's speed, the string sticks. */
const STICKING_SHARE = 0.3;
/** Too much force holds the string past the moment when the corner should have freed it, and the note goes flat. */
const OVERDUE_PERIODS = 1.02;

/** `slip` is the string's velocity against the hair, and `speedAt` the bow's, at seconds from the first sample. */
export function classify(
  slip: Float64Array,
  hertz: number,
  speedAt: (seconds: number) => number,
  leastStuckShare = 0,
): Cell {
  const periodFrames = SAMPLE_RATE_HERTZ / hertz;
  const first = Math.max(Math.round(slip.length - PROVING_PERIODS * periodFrames), 0);
  let [least, most, stuck, held, longestHeld] = [Infinity, -Infinity, 0, 0, 0];
  for (let frame = first; frame < slip.length; frame++) {
    const share = slip[frame] / speedAt(frame / SAMPLE_RATE_HERTZ);
    least = Math.min(least, share);
    most = Math.max(most, share);
    if (Math.abs(share) < STICKING_SHARE) stuck++;
    held = share > -1 ? held + 1 : 0;
    longestHeld = Math.max(longestHeld, held);
  }
  if (!(most - least > SILENT_SHARE)) return { regime: 'silent' };

  const velocity = slip.map((relative, frame) => relative + speedAt(frame / SAMPLE_RATE_HERTZ));
  const slips = findSlips(velocity, SAMPLE_RATE_HERTZ, speedAt);
  const since = helmholtzSince(slips, hertz, slip.length / SAMPLE_RATE_HERTZ);
  const sticks = stuck >= leastStuckShare * (slip.length - first);
  if (sticks && since * SAMPLE_RATE_HERTZ <= first) {
    const proving = slips.slice(-PROVING_PERIODS);
    const periods = ((proving[proving.length - 1] - proving[0]) * hertz) / (proving.length - 1);
    if (periods > OVERDUE_PERIODS) return { regime: 'raucous' };
    return { regime: 'helmholtz', settlePeriods: Math.round((since - slips[0]) * hertz) };
  }
  return { regime: longestHeld > OVERDUE_PERIODS * periodFrames ? 'raucous' : 'multiple-slip' };
}
