// The least force at which a steadily sliding bow sets a network oscillating.

import type { ComplexVector } from '../../algebra/complex.js';
import { axis } from '../../algebra/vectors.js';
import { correct } from '../../continuation/newton.js';
import { hopfPointsNear, polishHopf } from '../../stability/hopf-point.js';
import { type Loop, returnCurve, windsRoundZero } from './loop.js';
import { hertzOf, type Network } from './network.js';
import type { Rosin } from './rosin.js';
import { Sliding } from './sliding.js';

export interface Onset {
  newtons: number;
  hertz: number;
}

/** A place where the return curve passes close to zero. */
interface Approach {
  distance: number;
  radians: number;
  /** Of the samples there, in rad/s. */
  spacing: number;
}

/** Forces are tried in this ratio, and the first that sings is narrowed down. */
const SCAN_RATIO = 1.1;
const HALVINGS = 4;
/** The curve is a polygon, so a resonance that passes zero this closely may yet turn out to be the first. */
const RIVAL_DISTANCE = 0.1;
const MOST_RIVALS = 4;
/** A polished force further than this ratio from its estimate belongs to something else. */
const TRUSTED_RATIO = 3;
/** A little short of the onset, the indicator has a deep dip but no zero for its steps to gather at. */
const SHORT_OF_ONSET = 0.97;
const BAND_SPACINGS = 2;

function estimateNewtons(loop: Loop, rosin: Rosin, mostNewtons: number): number | undefined {
  const sings = (newtons: number): boolean => windsRoundZero(returnCurve(loop, rosin.impedance(newtons)));
  // Below this the gain round the loop is under 1 everywhere.
  let quiet = 1 / (SCAN_RATIO * rosin.fall * loop.mostAdmittance);
  while (quiet < mostNewtons && !sings(quiet * SCAN_RATIO)) quiet *= SCAN_RATIO;
  if (!(quiet < mostNewtons)) return undefined;
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const tried = quiet * SCAN_RATIO ** (2 ** -halving);
    if (!sings(tried)) quiet = tried;
  }
  return quiet;
}

/** Closest first. */
function approaches({ radians }: Loop, { real, imaginary }: ComplexVector): Approach[] {
  const sides = radians.slice(1).map((end, at): Approach => {
    const [along, up] = [real[at + 1] - real[at], imaginary[at + 1] - imaginary[at]];
    const foot = -(real[at] * along + imaginary[at] * up) / (along * along + up * up) || 0;
    const share = Math.min(Math.max(foot, 0), 1);
    const spacing = end - radians[at];
    const distance = Math.hypot(real[at] + share * along, imaginary[at] + share * up);
    return { distance, radians: radians[at] + share * spacing, spacing };
  });
  return sides
    .filter(({ distance }, at) => distance < sides[at - 1]?.distance && distance <= sides[at + 1]?.distance)
    .sort((a, b) => a.distance - b.distance);
}

function onsetsNear(sliding: Sliding, newtons: number, { radians, spacing }: Approach): Onset[] {
  const force = axis(sliding.size + 1, sliding.size);
  const steady = correct(sliding, sliding.guess(SHORT_OF_ONSET * newtons), force, { holding: force })?.point;
  if (!steady) return [];
  const reach = BAND_SPACINGS * spacing;
  const found = hopfPointsNear(sliding, steady, [Math.max(radians - reach, 0), radians + reach], 2);
  // Under heavy damping the dip is too broad to lie within the band.
  return (found.length > 0 ? found : [polishHopf(sliding, steady, radians) ?? []].flat())
    .filter(({ growthSlope }) => growthSlope > 0)
    .map(({ point, radiansPerSecond }) => ({
      newtons: Math.exp(point[sliding.size]),
      hertz: hertzOf(radiansPerSecond),
    }));
}

/** The loop shows where to look, so that the indicator need not be swept over every mode at every force. */
export function leastOnset(
  network: Network,
  loop: Loop,
  rosin: Rosin,
  mostNewtons: number,
): Onset | 'none' | 'unsettled' {
  const estimate = estimateNewtons(loop, rosin, SCAN_RATIO * mostNewtons);
  if (estimate === undefined) return 'none';
  const sliding = new Sliding(network, rosin);
  const [least] = approaches(loop, returnCurve(loop, rosin.impedance(estimate)))
    .filter(({ distance }, rank) => rank === 0 || (distance < RIVAL_DISTANCE && rank < MOST_RIVALS))
    .flatMap((approach) => onsetsNear(sliding, estimate, approach))
    .filter(({ newtons }) => Math.abs(Math.log(newtons / estimate)) < Math.log(TRUSTED_RATIO))
    .sort((a, b) => a.newtons - b.newtons);
  if (!least) return 'unsettled';
  return least.newtons <= mostNewtons ? least : 'none';
}
