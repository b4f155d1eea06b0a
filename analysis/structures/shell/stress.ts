// Strain and stress at many points at once. A gradient is nine numbers a point: three vectors, one for each
// axis of the frame. A strain or a stress is six: 11, 22, 33, 12, 13, 23, with the strain's shears doubled.
import type { MaterialConstants } from '../../../engine/plans/material-plan.js';

/** Adds `scale` times the symmetric product of two gradients. */
export function addStrain(strain: Float64Array, scale: number, a: Float64Array, b: Float64Array): void {
  for (let at = 0, to = 0; to < strain.length; at += 9, to += 6) {
    for (let part = at; part < at + 3; part++) {
      const a1 = scale * a[part];
      const a2 = scale * a[part + 3];
      const a3 = scale * a[part + 6];
      const b1 = b[part];
      const b2 = b[part + 3];
      const b3 = b[part + 6];
      strain[to] += a1 * b1;
      strain[to + 1] += a2 * b2;
      strain[to + 2] += a3 * b3;
      strain[to + 3] += a1 * b2 + a2 * b1;
      strain[to + 4] += a1 * b3 + a3 * b1;
      strain[to + 5] += a2 * b3 + a3 * b2;
    }
  }
}

/** Adds `scale` times a gradient times a stress: the force across each of the frame's planes. */
export function addTraction(
  sum: Float64Array,
  scale: number,
  gradient: Float64Array,
  stress: Float64Array,
): void {
  for (let at = 0, from = 0; from < stress.length; at += 9, from += 6) {
    for (let part = at; part < at + 3; part++) {
      const g1 = scale * gradient[part];
      const g2 = scale * gradient[part + 3];
      const g3 = scale * gradient[part + 6];
      sum[part] += stress[from] * g1 + stress[from + 3] * g2 + stress[from + 4] * g3;
      sum[part + 3] += stress[from + 3] * g1 + stress[from + 1] * g2 + stress[from + 5] * g3;
      sum[part + 6] += stress[from + 4] * g1 + stress[from + 5] * g2 + stress[from + 2] * g3;
    }
  }
}

const MOST_POISSON_RATIO = 0.499;
/** The share of an element's area that is added to the squared thickness in `firmness`. */
const SLACK = 0.01;

/**
 * Hooke's law in three dimensions, as plane stress plus the cost of a thickness other than the one that
 * plane stress gives. Wood has its grain along, and is taken to be as stiff through as across.
 */
export class Elasticity {
  private readonly along: number;
  private readonly across: number;
  private readonly coupling: number;
  private readonly shear: number;
  private readonly through: number;
  private readonly thinning: number;

  constructor(
    { alongPascals, acrossPascals, shearPascals, poissonRatio }: MaterialConstants,
    private readonly thickness: number,
  ) {
    const squared = (poissonRatio ** 2 * acrossPascals) / alongPascals;
    const ratio = Math.min(Math.sqrt(squared), MOST_POISSON_RATIO);
    this.along = alongPascals / (1 - squared);
    this.across = acrossPascals / (1 - squared);
    this.coupling = poissonRatio * this.across;
    this.shear = shearPascals;
    this.through = (acrossPascals * (1 - ratio)) / ((1 + ratio) * (1 - 2 * ratio));
    this.thinning = ratio / (1 - ratio);
  }

  /**
   * Writes the stress times the volume, for the two points that lie one above the other from `at`. The four
   * enhanced strains of eq. 27 are free at each of an element's four such pairs, so condensing them (eq. 30)
   * leaves a pair with one force through the thickness.
   */
  pair(strain: Float64Array, stress: Float64Array, at: number, lower: number, upper: number): void {
    const firmness = this.firmness(lower + upper);
    const area = strain[at] + strain[at + 1] + strain[at + 6] + strain[at + 7];
    const excess = strain[at + 2] + strain[at + 8] + this.thinning * area;
    const squeeze = (firmness * this.through * excess * lower * upper) / (lower + upper);
    for (let from = at, volume = lower; from < at + 12; from += 6, volume = upper) {
      const first = volume * strain[from];
      const second = volume * strain[from + 1];
      stress[from] = this.along * first + this.coupling * second + this.thinning * squeeze;
      stress[from + 1] = this.coupling * first + this.across * second + this.thinning * squeeze;
      stress[from + 2] = squeeze;
      stress[from + 3] = this.shear * volume * strain[from + 3];
      stress[from + 4] = firmness * this.shear * volume * strain[from + 4];
      stress[from + 5] = firmness * this.shear * volume * strain[from + 5];
    }
  }

  /**
   * An element far wider than it is thick locks, since its director cannot stay square to it and of one
   * length at every point. So that is enforced only as firmly as in a somewhat thicker shell (Lyly, Stenberg
   * and Vihinen 1993). The change vanishes as the mesh is refined.
   */
  private firmness(pairVolume: number): number {
    return 1 / (1 + (SLACK * 4 * pairVolume) / (this.thickness * this.thickness * this.thickness));
  }
}
