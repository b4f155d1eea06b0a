// Chooses a plate's modes. Runs once, while the instrument is built.
import type { PartOf } from '../instrument/part-schema.js';
import { Random } from '../random.js';
import type { SurfaceModes } from './surface.js';

export interface PlateModes extends SurfaceModes {
  /** Half waves along the length and across it. */
  readonly along: Int32Array;
  readonly across: Int32Array;
  readonly mostAlong: number;
  readonly mostAcross: number;
}

interface HalfWaves {
  along: number;
  across: number;
  /** The squared wavenumber over (π / length)², to which the frequency is proportional. */
  square: number;
}

function lowestModes(aspect: number, count: number): HalfWaves[] {
  // Weyl's law gives a first limit, which is too low by the modes that the edges take away.
  for (let limit = (4.4 * count) / (Math.PI * aspect); ; limit *= 1.3) {
    const modes: HalfWaves[] = [];
    for (let across = 1; (across / aspect) ** 2 < limit; across++) {
      for (let along = 1; along ** 2 + (across / aspect) ** 2 <= limit; along++) {
        modes.push({ along, across, square: along ** 2 + (across / aspect) ** 2 });
      }
    }
    if (modes.length >= count) return modes.sort((a, b) => a.square - b.square).slice(0, count);
  }
}

/** The growth of a geometric series that starts at 1 and whose `count` terms add up to `total`. */
function growthFor(count: number, total: number): number {
  let [low, high] = [1, total];
  for (let halving = 0; halving < 80; halving++) {
    const middle = (low + high) / 2;
    if ((middle ** count - 1) / (middle - 1) > total) high = middle;
    else low = middle;
  }
  return low;
}

/** Weyl's law, with its term for the edges: the `square` below which this many modes lie on average. */
function meanSquare(aspect: number, count: number): number {
  const area = (Math.PI * aspect) / 4;
  const edges = (1 + aspect) / 2;
  return ((edges + Math.sqrt(edges * edges + 4 * area * count)) / (2 * area)) ** 2;
}

/**
 * `maxModes` modes that stand for the lowest `spanModes`. The ear resolves less as frequency rises, so
 * each stands for a few more than the last. It takes their joint mobility, and their joint power.
 */
export function plateModes(plate: PartOf<'plate'>): PlateModes {
  const { aspect, diffuse, maxModes: count, spanModes: span = count } = plate;
  const all = lowestModes(aspect, span);
  const growth = span > count ? growthFor(count, span) : 1;
  const shares = Float64Array.from({ length: count }, (_, mode) => growth ** mode);
  const random = new Random(0);
  let passed = 0;
  const kept = Array.from(shares, (share, mode) => {
    passed += share;
    const middle = passed - share / 2;
    const waves = all[Math.min(Math.floor(middle), span - 1)];
    if (!diffuse || mode === 0) return waves;
    // Anywhere in its own share of the spectrum: no gaps and clusters, and no even comb to flutter.
    random.draw();
    const square = meanSquare(aspect, middle + (share * random.value) / 2);
    return { ...waves, square: Math.max(square, all[0].square) };
  });
  const along = Int32Array.from(kept, (mode) => mode.along);
  const across = Int32Array.from(kept, (mode) => mode.across);
  return {
    along,
    across,
    mostAlong: along.reduce((a, b) => Math.max(a, b)),
    mostAcross: across.reduce((a, b) => Math.max(a, b)),
    ratios: Float64Array.from(kept, ({ square }) => square / all[0].square),
    wavenumbers: Float64Array.from(kept, ({ square }) => Math.PI * Math.sqrt(square)),
    masses: shares.map((share) => 1 / share),
    strengths: shares.map((share) => 1 / Math.sqrt(share)),
  };
}
