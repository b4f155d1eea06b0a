import type { Place } from '../structures/model.js';

/** One term of the energy of stretching: ½ (linearᵀq + qᵀ quadratic q)² joules. */
export interface Square {
  /** All zero for a flat structure. */
  linear: Float64Array;
  /** Symmetric, by rows. */
  quadratic: Float64Array;
}

/**
 * A structure as a few modes of unit mass, with its motion in the plane condensed. The displacement at a
 * place is shapesAt(place)ᵀq metres, and q'' + ∇V = shapesAt(place) × newtons, where
 * V = ½ qᵀ bending q + the squares.
 */
export interface Reduction {
  /** Which modes these are, counted from 1 in rising order without the rigid motions. */
  modeNumbers: number[];
  /** bending + Σ linear linearᵀ is diagonal, and holds the squares of 2π times these. */
  hertz: Float64Array;
  /** Symmetric and never negative, by rows. It is diagonal for a flat structure. */
  bending: Float64Array;
  /** The most important first. */
  squares: Square[];
  flat: boolean;
  thicknessMetres: number;
  kilograms: number;
  /** The largest magnitude of each mode's shape: q = thicknessMetres / peak moves it by one thickness. */
  peaks: Float64Array;
  /** A magnitude of each q at which the structure is clearly nonlinear. */
  scales: Float64Array;
  /** Throws `InputError` for a place off the structure. */
  shapesAt(place: Place): Float64Array;
  /** Places spread over the structure. */
  places: readonly Place[];
  /** The force on each mode of one pascal across the structure. */
  pressure: Float64Array;
}

export interface ReductionOptions {
  /** How many modes to keep: the lowest, unless `leadMode` is given. 12 if left out. */
  modeCount?: number;
  /** Keeps this mode, counted from 1, and those that its large motion drives most. */
  leadMode?: number;
  /** Keeps just these modes, counted from 1, in this order. */
  modes?: readonly number[];
  /** The most squares to keep. Left out, up to 24 modes get all that matter, and more get one each. */
  squareCount?: number;
  /**
   * The motion for which the squares are ranked: the mean square deflection is that of this many
   * thicknesses. It sets how a curved structure's linear terms weigh against the others. 1 if left out.
   */
  thicknesses?: number;
  /** In that motion a mode's amplitude falls with this power of its frequency. 1, equal energies, if left out. */
  rolloff?: number;
  onProgress?(share: number, stage: string): void;
}
