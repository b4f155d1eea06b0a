// The least force at which a steadily sliding bow sets a network oscillating.
import { axis } from '../../algebra/vectors.js';
import { correct } from '../../continuation/newton.js';
import { hopfPointsNear, polishHopf } from '../../stability/hopf-point.js';
import type { AdmittanceSample } from './admittance.js';
import { hertzOf, type Network } from './network.js';
import type { Rosin } from './rosin.js';
import { Sliding } from './sliding.js';

export interface Onset {
  newtons: number;
  hertz: number;
}

interface Estimate {
  newtons: number;
  radians: number;
  /** Of the samples there, in rad/s. */
  spacing: number;
}

/** Estimates within this ratio of the least may yet turn out lower. */
const RIVAL_RATIO = 1.25;
const MOST_RIVALS = 5;
/** A little short of the onset, the indicator has a deep dip but no zero for its steps to gather at. */
const SHORT_OF_ONSET = 0.97;
const BAND_SPACINGS = 3;

/** Where the friction would just cancel the losses, least force first. */
function estimates(rosin: Rosin, samples: AdmittanceSample[]): Estimate[] {
  const balances = samples.map(({ radians, conductance, susceptance }) =>
    rosin.balance(radians, conductance, susceptance),
  );
  const found: Estimate[] = [];
  for (let index = 1; index < samples.length; index++) {
    const [before, after] = [balances[index - 1], balances[index]];
    if (before.excess > 0 === after.excess > 0) continue;
    const share = before.excess / (before.excess - after.excess);
    const spacing = samples[index].radians - samples[index - 1].radians;
    const newtons = 1 / ((1 - share) / before.newtons + share / after.newtons);
    if (Number.isFinite(newtons))
      found.push({ newtons, radians: samples[index - 1].radians + share * spacing, spacing });
  }
  return found.sort((a, b) => a.newtons - b.newtons);
}

function onsetsNear(sliding: Sliding, { newtons, radians, spacing }: Estimate): Onset[] {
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

/** `samples` only show where to look, so that the indicator need not be swept over every mode at every speed. */
export function leastOnset(
  network: Network,
  samples: AdmittanceSample[],
  rosin: Rosin,
  mostNewtons: number,
): Onset | 'none' | 'unsettled' {
  const all = estimates(rosin, samples);
  const rivals = all
    .filter(({ newtons }) => newtons < RIVAL_RATIO * Math.min(all[0].newtons, mostNewtons))
    .slice(0, MOST_RIVALS);
  if (rivals.length === 0) return 'none';
  const sliding = new Sliding(network, rosin);
  const [least] = rivals.flatMap((rival) => onsetsNear(sliding, rival)).sort((a, b) => a.newtons - b.newtons);
  if (!least) return 'unsettled';
  return least.newtons <= mostNewtons ? least : 'none';
}
