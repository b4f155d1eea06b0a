// The memory of a grid bank. native/grid-layout.h mirrors it. The cells and settings begin as in
// ../layout.ts, so interactions see no difference between a grid and a set of modes.
//
// Displacements are scaled by √(mass of a point) / k, which gives every point unit mass. Along each axis
// the last moving point keeps one interval from the far edge, and the gap before it, the seam, takes up
// the fraction of the interval count (Willemsen, Bilbao, Ducceschi and Serafin 2022, §2).
import type { Bank } from '../kernels.js';
import { CELL_COUNT, MAX_PORTS, SETTING_COUNT } from '../layout.js';

/** One point to touch, and two for the seam. */
export const MIN_INTERVALS = 3;
export const MAX_INTERVALS = 4096;
export const MAX_LINES = 256;
/** The most points that a port covers along one axis. */
export const MAX_SPAN = 32;
/** The seam's mass matrix is singular when it closes, so it never quite does. */
export const MIN_GAP = 1e-6;
/** Lines are padded with zeros to a multiple of the widest vector. */
export const POINT_ALIGNMENT = 8;

/** Point `column` of line `line` lies at `(line + 1) * stride + column` in a row. All else is zero. */
export interface GridBank extends Bank {
  readonly rows: Float64Array;
  readonly stride: number;
  readonly maxColumns: number;
  /** 1 for a string. */
  readonly maxLines: number;
}

export const GridRow = {
  displacement: 0,
  increment: 1,
  /** Predicted: D displacement, with D the second difference. */
  curvature: 2,
  /** Predicted: tension * displacement - bending * curvature + viscosity * increment. */
  stress: 3,
  /** Predicted: the next increment with no force, (1 - loss) * increment + D stress. */
  freeIncrement: 4,
  /** Predicted: the acceleration that the stretch opposes, before `pullScale`. */
  pull: 5,
} as const;
export const GRID_ROW_COUNT = 6;

/** What may move from sample to sample. Stable while tension + 4 bending + 2 viscosity + loss / 2 < 1. */
export const Shape = {
  /** Fractional counts of intervals: along, then across. */
  intervals: 0,
  /** λ² */
  tension: 2,
  /** μ² */
  bending: 3,
  /** 2 σ1 k / h² */
  viscosity: 4,
  /** 2 σ0 k */
  loss: 5,
  /** On a surface, D = (1 - acrossShare) Dxx + acrossShare Dyy. */
  acrossShare: 6,
  /** Multiplies the stress beside a string's bridge, or the increment at a surface's listening point. */
  outputGain: 7,
  /** That point, as shares of the two sides, up to a half. */
  listening: 8,
} as const;
export const SHAPE_LENGTH = 10;

export const GridCell = {
  shape: CELL_COUNT,
  /** Where the shape will be after `GridSetting.glideFrames`. */
  goal: CELL_COUNT + SHAPE_LENGTH,
  /** State of the pointwise nonlinearity: Ψ / √modulus. */
  auxiliary: CELL_COUNT + 2 * SHAPE_LENGTH,
  /** State: what corrections have taken from its square, and may give back. */
  reserve: CELL_COUNT + 2 * SHAPE_LENGTH + 1,
  /** Predicted: the auxiliary variable with its drift removed. */
  corrected: CELL_COUNT + 2 * SHAPE_LENGTH + 2,
  /** Predicted: multiplies the pull row. */
  pullScale: CELL_COUNT + 2 * SHAPE_LENGTH + 3,
  /** MAX_SPAN weights for each axis of each port. A point's weight is the product of its two. */
  weights: CELL_COUNT + 2 * SHAPE_LENGTH + 4,
} as const;
export const GRID_CELL_COUNT = GridCell.weights + 2 * MAX_PORTS * MAX_SPAN;

export const GridSetting = {
  /** Counts down. Each frame must move an interval count by less than one. */
  glideFrames: SETTING_COUNT,
  /** 1 if each interval of a string has its own tension, 0 if they share the mean. */
  pointwise: SETTING_COUNT + 1,
  /** The first point and the number of points for each axis of each port. Ports stay off the seam. */
  spans: SETTING_COUNT + 2,
} as const;
export const GRID_SETTING_COUNT = GridSetting.spans + 4 * MAX_PORTS;

/** The moving points along an axis: 0 for columns, 1 for lines. */
export function pointCount({ cells, maxColumns, maxLines }: GridBank, axis: number): number {
  const intervals = cells[GridCell.shape + Shape.intervals + axis];
  const most = axis === 0 ? maxColumns : maxLines;
  return Math.min(intervals > MIN_INTERVALS ? Math.floor(intervals) : MIN_INTERVALS, most) | 0;
}
