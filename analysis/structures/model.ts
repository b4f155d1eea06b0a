import type { BandMatrix } from '../algebra/band-matrix.js';
import type { Expansion } from '../continuation/problem.js';

/** In metres: x along a beam, x and y on a plate or in a frame's plane, and z too on a shell. */
export type Place = readonly number[];

/** A structure cut into unknowns q, in SI units, which moves by mass q'' + force(q) = load. */
export interface Model {
  readonly size: number;
  readonly mass: BandMatrix;
  /** A magnitude of each unknown at which the structure is clearly nonlinear. */
  readonly scales: Float64Array;
  readonly thicknessMetres: number;
  /** In joules; `force` is its gradient, and `tangent` is the derivative of that. */
  energy(displacement: Float64Array): number;
  force(displacement: Float64Array): Float64Array;
  tangent(displacement: Float64Array): BandMatrix;
  /** Starts a new series of `force`. */
  expand(): Expansion;
  /** Of `force` as a polynomial: 3, 1 for a membrane's uncoupled modes, or Infinity where it is none. */
  readonly degree: number;
  /** Whether force(-q) is -force(q), so that odd harmonics suffice. */
  readonly odd: boolean;
  /**
   * Weights that read the displacement at a place, across the structure unless a direction is given.
   * They are also the load of one newton there. Throws `InputError` for a place off the structure.
   */
  probe(place: Place, direction?: Place): Float64Array;
  /** Places spread over the structure, for finding where a shape is largest. */
  readonly places: readonly Place[];
  /** The load of one pascal across the whole structure. */
  pressure(): Float64Array;
}
