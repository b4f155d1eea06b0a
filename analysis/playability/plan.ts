import type { Cell } from './regime.js';

export interface Axes {
  xLabel: string;
  yLabel: string;
  /** How the values of both axes are spaced. */
  scale: 'logarithmic' | 'linear';
  /** Both rise. `y` is the bow's force in newtons. */
  x: number[];
  y: number[];
  /** How the preset bows this key at velocity 80. */
  presetPoint: { x: number; y: number };
}

/** How one kind of map is laid out and played. */
export interface Plan {
  axes: Axes;
  bowColumn(x: number, report: (row: number, cell: Cell) => void): void;
}
