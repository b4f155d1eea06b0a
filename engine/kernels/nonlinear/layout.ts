// The memory of a potential that couples a bank's modes. ../native/nonlinear-layout.h mirrors it.
//
// With x = weight * displacement, the potential beyond the bank's own springs is
//   U = strength * (Σ u (λ + u / 2) + Σ s⁴ / 2 (1 + saturation s²)),
// where each square has u = Σ pair * x_i * x_j and λ = Σ slope * x, and each point has s = Σ shape * x.
// The bank's springs already hold λ² / 2, so the whole is a sum of squares.
import type { Samples } from '../kernels.js';

export const MAX_PAIRED_MODES = 128;
export const MAX_SQUARES = 512;
export const MAX_POINTS = 256;

/** Coefficients that all the voices share, so that they stay in the processor's cache. */
export interface Potential {
  readonly id: number;
  /** How many modes the squares span, padded. */
  readonly pairedModes: number;
  readonly squareCount: number;
  /** For each square, its pairs by `pairIndex`, and then its slopes. */
  readonly squares: Samples;
  /** How many modes the points span, padded. */
  readonly pointModes: number;
  readonly pointCount: number;
  readonly points: Samples;
}

/** Line d holds x_i * x_(i + d), wrapping round: a triangle folded into whole vectors. */
export function pairCount(pairedModes: number): number {
  return (pairedModes / 2 + 1) * pairedModes;
}

/** For `first` <= `second`. */
export function pairIndex(pairedModes: number, first: number, second: number): number {
  const gap = second - first;
  return gap <= pairedModes / 2 ? gap * pairedModes + first : (pairedModes - gap) * pairedModes + second;
}

/** One bank's share in a potential. It acts while the bank's `Cell.stretchModulus` is above 0. */
export interface Coupling {
  /** Each row is as long as the bank's. */
  readonly rows: Samples;
  readonly cells: Float64Array;
  readonly settings: Int32Array;
}

/** The `Cell.stretchModulus` that makes a junction's tension the mean of Ψ over the step. */
export const COUPLED_MODULUS = 0.25;

export const CouplingRow = {
  /** Input: x for a metre of displacement, as the squares see it and as the points do. */
  squareWeight: 0,
  pointWeight: 1,
  /** Predicted: the gradient of Ψ, which takes the place of a string's stretch * displacement. */
  gradient: 2,
  /** Scratch: x, and the gradient of U by it. */
  weighted: 3,
  pull: 4,
  /** State: the squares' gradient by displacement, held between their evaluations. */
  held: 5,
} as const;
export const COUPLING_ROW_COUNT = 6;

export const CouplingCell = {
  /** Input. */
  strength: 0,
  /** Input: Ψ² = 2 U + shift, in joules and above 0. */
  shift: 1,
  /** State: the scheme's own account of U. */
  joules: 2,
  /** Predicted: Ψ and U. The squares' part of U is `squareJoules` plus the held row times the displacement. */
  root: 3,
  trueJoules: 4,
  squareJoules: 5,
  /** Since the owner last zeroed them: the kicks, the account's summed excess, the largest |U|. */
  kicks: 6,
  drift: 7,
  peakJoules: 8,
  /** Input: bounds the points' stiffness. */
  saturation: 9,
} as const;
export const COUPLING_CELL_COUNT = 10;

export const CouplingSetting = {
  /** Input: the potential kicks on one sample in this many, and that much harder. */
  stride: 0,
  /** Input: the squares, whose modes are slower, are evaluated once in this many. A multiple of `stride`. */
  squareStride: 1,
  /** State: samples until the next of each. */
  wait: 2,
  squareWait: 3,
} as const;
export const COUPLING_SETTING_COUNT = 4;
