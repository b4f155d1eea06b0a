/** A square matrix, ready to solve with. */
export interface Factors {
  solve(rightSide: Float64Array): Float64Array;
  /** Of the determinant: 1, -1, or 0 for a singular matrix. */
  readonly sign: number;
  /** By the matrix itself. With it, a bordered solve stays accurate where the matrix is singular. */
  multiply?(vector: Float64Array): Float64Array;
}

/**
 * Gives the term of order p of a function along the curve x0 + a x1 + a² x2 + ..., as it would be were xp
 * zero. It is called with [x0, x1], then [x0, x1, x2] and so on, p being the list's length, so it may keep
 * what it has worked out. The whole term is this plus the function's derivative at x0 times xp.
 */
export type Expansion = (terms: readonly Float64Array[]) => Float64Array;

export interface Linearisation {
  /** The derivative of the residual by the first `size` unknowns. */
  factors: Factors;
  /** Its derivative by the last, the parameter. */
  parameterColumn: Float64Array;
}

/** `size` equations in `size` + 1 unknowns, whose solutions form a path. */
export interface Problem {
  readonly size: number;
  /** A typical magnitude of each unknown. Lengths along the path are measured in these. */
  readonly scales: Float64Array;
  residual(point: Float64Array): Float64Array;
  linearise(point: Float64Array): Linearisation;
  /** Starts a new series of the residual. A problem without it can only be followed by prediction and correction. */
  expand?(): Expansion;
}

/**
 * A problem whose points and scales have one more entry at the end: a second parameter. `linearise` leaves
 * that one out, and `expand` takes it in.
 */
export type TwoParameterProblem = Problem;
