/**
 * The numbers that pass between a `Contact` and its `Junction` in every sample. They have a class of their
 * own because V8 boxes a fraction that one line of code reads from, or writes to, more than four classes.
 */
export class Terminal {
  /** Given to `engaged` and `linearise`: the displacement now, and the velocity with no force here. */
  displacement = Number.NaN;
  freeVelocity = Number.NaN;
  /** Given to `linearise`: m/s per newton. */
  admittance = Number.NaN;
  /** Set by `linearise`. The resistance, in kg/s, is never negative. */
  sourceNewtons = Number.NaN;
  resistance = Number.NaN;
  /** Given to `commit`: the force on the resonator and the centred velocity. */
  force = Number.NaN;
  velocity = Number.NaN;

  constructor() {
    this.force = 0;
  }
}
