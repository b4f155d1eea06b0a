import type { Bank } from '../kernels/kernels.js';
import type { Placement } from './placement.js';

/** The modes of a drumhead of one outline, whatever its size, mass and tension. All voices share it. */
export interface Head {
  /** Each wavenumber times the radius of a circle of the same area: on a circle, a Bessel function's zero. */
  readonly zeros: Float64Array;
  /** The square of the volume that a mode moves, over that of a mode of its wavenumber with no nodal diameter. */
  readonly volumeShares: Float64Array;
  /** How many times less it radiates than such a mode. */
  readonly quietness: Float64Array;
  /** 1 for the sharper of two twins, -1 for the flatter, and 0 for a mode that has none. */
  readonly twins: Int8Array;
  /** Of the first two modes, even if only one is played. */
  readonly lowestZero: number;
  readonly principalZero: number;
  readonly principalShare: number;
  /** Writes each mode's shape at a point into a row. Shapes have a mean square of 1/2. */
  writeShape(bank: Bank, row: number, placement: Placement): void;
}

/** Weyl's law: about (area k² - perimeter k) / 4π modes lie below the wavenumber k. */
export function weylCount(area: number, perimeter: number, wavenumber: number): number {
  return ((area * wavenumber - perimeter) * wavenumber) / (4 * Math.PI);
}

export function weylWavenumber(area: number, perimeter: number, count: number): number {
  return (perimeter + Math.sqrt(perimeter ** 2 + 16 * Math.PI * area * count)) / (2 * area);
}
