/**
 * What the player does to a resonator from tick to tick. Like a `Terminal`, it has a class of its own
 * because V8 boxes a fraction that one line of code reads from, or writes to, more than four classes.
 */
export class Handling {
  /** Bend and vibrato. The voice sets it on each tick, and interactions multiply it. */
  pitchRatio = Number.NaN;
  /** The damper's nepers per second. */
  dampingPerSecond = Number.NaN;
  /** The share of the damping that reaches every mode, nodes or not. */
  damperCoverage = Number.NaN;

  constructor() {
    this.pitchRatio = 1;
    this.dampingPerSecond = 0;
    this.damperCoverage = 1;
  }
}
