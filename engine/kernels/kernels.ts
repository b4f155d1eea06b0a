import type { GridBank } from './grid/layout.js';
import { MODE_ALIGNMENT } from './layout.js';
import type { Mix } from './mix.js';
import type { Coupling, Potential } from './nonlinear/layout.js';
import type { Paths } from './paths.js';

/** Double precision on the TypeScript kernels, single on the native ones. */
export type Samples = Float32Array | Float64Array;

/** One set of modes, with the views that layout.ts describes. */
export interface Bank {
  /** Names the bank in calls to its `Kernels`. */
  readonly id: number;
  /** The length of each row. */
  readonly capacity: number;
  readonly rows: Samples;
  readonly cells: Float64Array;
  readonly settings: Int32Array;
  readonly input: Samples;
  readonly output: Samples;
}

/** The loops of one engine. Only adding and coupling allocate. One thread owns it and its banks. */
export interface Kernels {
  addBank(modeCount: number): Bank;
  /** A finite-difference grid of at most so many moving points. Fewer than three lines make a string. */
  addGrid(maxColumns: number, maxLines: number): GridBank;
  /** Zeroed coefficients: squares over the first `pairedModes` modes, and points over the first `pointModes`. */
  addPotential(pairedModes: number, squareCount: number, pointModes: number, pointCount: number): Potential;
  /** Puts a potential in the place of a bank's stretch. The bank must have room for all its modes. */
  couple(bank: number, potential: number): Coupling;
  /** The banks that `step` advances. */
  readonly stepList: Int32Array;
  /** Turns angles, decays and masses into the coefficients of the update. A grid needs none. */
  retune(bank: number): void;
  /** Fills the predicted cells. Needed after anything but `step` has changed the bank. */
  predict(bank: number): void;
  /** Advances the first `count` listed banks by one sample, writes `output[frame]` and predicts the next. */
  step(count: number, frame: number): void;
  /** Advances a bank that no interaction touches, and writes `output` from 0. */
  ring(bank: number, frames: number): void;
  /** Rings the first `count` listed banks of linear modes, tracing their ports. `again` first undoes the last run. */
  coast(count: number, from: number, frames: number, again: 0 | 1): void;
  /** Rings a bank that the square of `source`'s output drives, and adds the result to that output. */
  pull(bank: number, source: number, frames: number): void;
  /** A way from the outputs of two banks, which may be the same, to the inputs of two others. */
  addMix(fromLeft: number, fromRight: number, toLeft: number, toRight: number): Mix;
  /** The mixes that `mix` runs. */
  readonly mixList: Int32Array;
  mix(count: number, frames: number): void;
  /** The delay lines of a room, so many frames long in all. */
  addPaths(length: number): Paths;
  reflect(paths: number, frames: number): void;
}

export interface KernelBackend {
  /** `ts`, or the instruction set. */
  readonly name: string;
  create(): Kernels;
}

export const MAX_BANKS = 4096;

export function paddedModeCount(modeCount: number): number {
  return Math.max(1, Math.ceil(modeCount / MODE_ALIGNMENT)) * MODE_ALIGNMENT;
}
