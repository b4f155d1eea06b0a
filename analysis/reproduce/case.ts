import type { Plot } from '../plots/plot.js';

/** One figure of a paper, recomputed. It holds when |measured - expected| ≤ tolerance. */
export interface Case {
  /** What is measured, with its unit. */
  case: string;
  expected: number;
  measured: number;
  tolerance: number;
}

export interface Reproduction {
  /** Authors, year and subject. */
  citation: string;
  /** A few sentences on the set-up, and on any departure from the paper. */
  method: string;
  cases: Case[];
  plots: Plot[];
}

/** A case for an error or a drift, which should be nothing. */
export const small = (name: string, measured: number, tolerance: number): Case => ({
  case: name,
  expected: 0,
  measured,
  tolerance,
});
