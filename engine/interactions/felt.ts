import { Collision } from './collision.js';

/** Within this share of a known squeeze, the series below is good to about seven digits. */
const NEAR_SHARE = 0.12;

/** A collision that is stepped finely, so that one power of the squeeze serves for many steps around it. */
export class Felt extends Collision {
  private knownMetres = Number.NaN;
  private knownRoot = Number.NaN;

  override tune(): void {
    super.tune();
    this.knownMetres = Number.NaN;
  }

  override raise(): void {
    const { probe, rootExponent } = this;
    if (probe === 0) return;
    const share = probe / this.knownMetres - 1;
    if (Math.abs(share) < NEAR_SHARE) {
      // The binomial series of (1 + share) ^ rootExponent.
      let series = 1 + (rootExponent - 4) * 0.2 * share;
      series = 1 + (rootExponent - 3) * 0.25 * share * series;
      series = 1 + (rootExponent - 2) * (1 / 3) * share * series;
      series = 1 + (rootExponent - 1) * 0.5 * share * series;
      this.probe = this.knownRoot * (1 + rootExponent * share * series);
      return;
    }
    this.knownMetres = probe;
    this.knownRoot = this.rootScale * Math.exp(rootExponent * Math.log(probe));
    this.probe = this.knownRoot;
  }
}
