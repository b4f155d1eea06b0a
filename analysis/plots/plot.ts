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
