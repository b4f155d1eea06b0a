import type { Samples } from '../kernels/kernels.js';
import { Random } from '../random.js';

/** After this many time constants, a pulse is more than 100 dB down. */
const TIME_CONSTANTS = 15;
const PATHS = 24;
const PATTERNS = 128;

const random = new Random(11);
/** Each pattern reads `PATHS` of these, for the signs and the timing. */
const DRAWS = Float64Array.from({ length: PATTERNS * PATHS }, () => {
  random.draw();
  return random.value;
});
/** The arrivals swell and fade, and their squares sum to 1. */
const SWELL = Array.from({ length: PATHS }, (_, path) => (path + 1) * Math.exp((-5 * path) / PATHS));
const STRENGTHS = Float64Array.from(SWELL, (strength) => strength / Math.hypot(...SWELL));

/**
 * A blow that arrives by many paths through the wood, since one pulse alone would be heard as a tick.
 * Each arrival is a falling exponential with its onset rounded by two lags.
 */
export class Thump {
  /** Given to `start`: the height of one exponential with the same energy, and its time constants. */
  newtons = Number.NaN;
  fallSeconds = Number.NaN;
  riseSeconds = Number.NaN;
  /** Given to `start`: the time from the first arrival to the last, and which paths they take, below 128. */
  spreadSeconds = Number.NaN;
  pattern = 0;
  private readonly stages = new Float64Array(3);
  private falling = Number.NaN;
  private rising = Number.NaN;
  private path = 0;
  private frame = 0;
  private endFrame = 0;

  constructor(private readonly stepSeconds: number) {}

  clear(): void {
    this.frame = this.endFrame;
  }

  start(): void {
    const { stages, stepSeconds, fallSeconds, riseSeconds } = this;
    if (this.frame === this.endFrame) for (let stage = 0; stage < stages.length; stage++) stages[stage] = 0;
    this.falling = -Math.expm1(-stepSeconds / fallSeconds);
    this.rising = -Math.expm1(-stepSeconds / riseSeconds);
    this.path = 0;
    this.frame = 0;
    const seconds = this.spreadSeconds + TIME_CONSTANTS * (fallSeconds + riseSeconds);
    this.endFrame = Math.ceil(seconds / stepSeconds);
  }

  addTo(force: Samples, frames: number): void {
    const count = Math.min(frames, this.endFrame - this.frame);
    if (count === 0) return;
    const { stages, falling, rising } = this;
    const framesApart = this.spreadSeconds / (PATHS * this.stepSeconds);
    // The same impulse at any sample rate.
    const height = (this.newtons * this.fallSeconds * falling) / this.stepSeconds;
    for (let frame = 0; frame < count; frame++, this.frame++) {
      for (; this.path < PATHS; this.path++) {
        const draw = DRAWS[this.pattern * PATHS + this.path];
        if ((this.path + Math.abs(draw)) * framesApart > this.frame) break;
        stages[0] += (draw < 0 ? -height : height) * STRENGTHS[this.path];
      }
      stages[1] += rising * (stages[0] - stages[1]);
      stages[2] += rising * (stages[1] - stages[2]);
      stages[0] -= falling * stages[0];
      force[frame] += stages[2];
    }
  }
}
