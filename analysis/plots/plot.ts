/** A point that is not a number leaves a gap in the line. */
export interface Series {
  /** Series with one label share a colour and a line of the legend. */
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
  /** Draws both axes to one scale, as a map is. */
  toScale?: boolean;
  series: Series[];
}
