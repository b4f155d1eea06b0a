import type { Samples } from '../kernels/kernels.js';

/** After this many time constants, a thump is more than 100 dB down. */
const TIME_CONSTANTS = 15;

/** A pulse of force: a falling exponential, with its onset rounded by two lags. */
export class Thump {
  /** Given to `start`: the exponential's height, and the time constants. */
  newtons = Number.NaN;
  fallSeconds = Number.NaN;
  riseSeconds = Number.NaN;
  private readonly stages = new Float64Array(3);
  private falling = Number.NaN;
  private rising = Number.NaN;
  private framesLeft = 0;

  constructor(private readonly stepSeconds: number) {}

  clear(): void {
    this.framesLeft = 0;
  }

  start(): void {
    const { stages, stepSeconds, fallSeconds, riseSeconds } = this;
    if (this.framesLeft === 0) for (let stage = 0; stage < stages.length; stage++) stages[stage] = 0;
    this.falling = -Math.expm1(-stepSeconds / fallSeconds);
    this.rising = -Math.expm1(-stepSeconds / riseSeconds);
    // The same impulse at any sample rate.
    stages[0] += (this.newtons * fallSeconds * this.falling) / stepSeconds;
    this.framesLeft = Math.ceil((TIME_CONSTANTS * (fallSeconds + riseSeconds)) / stepSeconds);
  }

  addTo(force: Samples, frames: number): void {
    const { stages, falling, rising } = this;
    const count = Math.min(frames, this.framesLeft);
    for (let frame = 0; frame < count; frame++) {
      stages[1] += rising * (stages[0] - stages[1]);
      stages[2] += rising * (stages[1] - stages[2]);
      stages[0] -= falling * stages[0];
      force[frame] += stages[2];
    }
    this.framesLeft -= count;
  }
}
