// Tells Helmholtz motion, which is one slip in each period, from the other things that a bowed string does.

/** A slip may come this share of a period early or late. */
const TIMING_SHARE = 0.1;

/**
 * The seconds at which the string flies back under the bow. A slip starts when the string runs backwards
 * as fast as the bow runs forwards, and is over when the string has half caught up again.
 */
export function findSlips(
  velocity: ArrayLike<number>,
  rateHertz: number,
  bowSpeedAt: (seconds: number) => number,
): number[] {
  const slips: number[] = [];
  let sticking = true;
  for (let frame = 1; frame < velocity.length; frame++) {
    const speed = bowSpeedAt(frame / rateHertz);
    if (velocity[frame] > speed / 2) sticking = true;
    if (!sticking || velocity[frame] >= -speed) continue;
    slips.push(frame / rateHertz);
    sticking = false;
  }
  return slips;
}

/** When the unbroken run of one slip a period began that lasts until `endSeconds`; Infinity if none does. */
export function helmholtzSince(slips: number[], hertz: number, endSeconds: number): number {
  const earlier = slips.filter((seconds) => seconds <= endSeconds);
  const last = earlier.length - 1;
  if (!((endSeconds - earlier[last]) * hertz < 1 + TIMING_SHARE)) return Number.POSITIVE_INFINITY;
  let first = last;
  while (first > 0 && Math.abs((earlier[first] - earlier[first - 1]) * hertz - 1) < TIMING_SHARE) first--;
  return first < last ? earlier[first] : Number.POSITIVE_INFINITY;
}
