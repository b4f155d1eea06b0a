/** One figure of a paper, recomputed. It holds when |measured - expected| ≤ tolerance. */
export interface Case {
  /** What is measured, with its unit. */
  case: string;
  expected: number;
  measured: number;
  tolerance: number;
}

export interface Series {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  style?: 'line' | 'dashed' | 'points';
}

export interface Plot {
  /** A word or two for the file name. */
  name: string;
  title: string;
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  logY?: boolean;
  series: Series[];
}

export interface Reproduction {
  /** Authors, year and subject. */
  citation: string;
  /** A few sentences on the set-up, and on any departure from the paper. */
  method: string;
  cases: Case[];
  plots: Plot[];
}
