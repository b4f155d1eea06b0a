// A shell's modes at several bends, as `tautline bake` stores them.
import { type PackedRows, unpackRows } from '../stored.js';

/** A shape is stored at this many places along the played stretch, and across it. */
export const POINTS_ALONG = 13;
export const POINTS_ACROSS = 5;
export const POINT_COUNT = POINTS_ALONG * POINTS_ACROSS;

/** Each list has one entry for each bend, in rising order of pitch. The tuned mode is the first in each. */
export interface StoredBends {
  fingerprint: string;
  /** Of the played stretch. */
  lengthMetres: number;
  hertz: number[][];
  /** The share of each mode's motion that lies under the hands. */
  heldShares: number[][];
  /** The modal mass of every mode, with the shapes as stored. */
  kilograms: number[];
  /** Mode after mode. The tuned one peaks at 1. */
  shapes: PackedRows;
}

/** Laid out for reading between two bends. */
export interface BendTable {
  readonly modeCount: number;
  /** Logarithms of the tuned mode's frequency. */
  readonly pitches: Float64Array;
  readonly kilograms: Float64Array;
  /** By bend and mode: the logarithm of its frequency over the tuned mode's. */
  readonly intervals: Float64Array;
  readonly heldShares: Float64Array;
  /** By bend, mode, place along and place across. */
  readonly shapes: Float64Array;
}

export function bendTable({ hertz, heldShares, kilograms, shapes }: StoredBends): BendTable {
  return {
    modeCount: hertz[0].length,
    pitches: Float64Array.from(hertz, ([tuned]) => Math.log(tuned)),
    kilograms: Float64Array.from(kilograms),
    intervals: Float64Array.from(hertz.flatMap((row) => row.map((value) => Math.log(value / row[0])))),
    heldShares: Float64Array.from(heldShares.flat()),
    shapes: Float64Array.from(unpackRows(shapes).flatMap((row) => Array.from(row))),
  };
}
