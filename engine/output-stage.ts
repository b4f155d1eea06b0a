import type { Bus } from './bus.js';
import { CEILING, Limiter } from './limiter.js';

/** A bow leans on the bridge with a steady force, which a pickup straight from the string passes on. */
const LOW_CUT_HERTZ = 8;
/** The mix is in newtons at the bridge. This leaves a plain string room for chords. */
export const FULL_SCALE_NEWTONS = 32;

/** Takes the constant term out of the mix, limits it, and writes it to the host's buffers. */
export class OutputStage {
  /** The largest sample since the owner last zeroed this. */
  peak = Number.NaN;
  private readonly limiter: Limiter;
  private readonly tracking: number;
  private leftMean = Number.NaN;
  private rightMean = Number.NaN;

  constructor(sampleRateHertz: number) {
    this.limiter = new Limiter(sampleRateHertz);
    this.tracking = (2 * Math.PI * LOW_CUT_HERTZ) / sampleRateHertz;
  }

  clear(): void {
    this.peak = 0;
    this.leftMean = 0;
    this.rightMean = 0;
    this.limiter.reset();
  }

  write(mix: Bus, left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    const { left: mixLeft, right: mixRight } = mix;
    const { tracking } = this;
    let { leftMean, rightMean, peak } = this;
    for (let frame = 0; frame < frames; frame++) {
      const leftSample = mixLeft[frame] / FULL_SCALE_NEWTONS - leftMean;
      const rightSample = mixRight[frame] / FULL_SCALE_NEWTONS - rightMean;
      // The tiny term keeps a silent channel out of the subnormal numbers.
      leftMean += tracking * (leftSample + 1e-100);
      rightMean += tracking * (rightSample + 1e-100);
      left[offset + frame] = leftSample;
      right[offset + frame] = rightSample;
      if (Math.abs(leftSample) > peak) peak = Math.abs(leftSample);
      if (Math.abs(rightSample) > peak) peak = Math.abs(rightSample);
    }
    this.leftMean = leftMean;
    this.rightMean = rightMean;
    this.peak = peak;
    // The margin covers the rounding to single precision.
    if (peak > 0.99 * CEILING || !this.limiter.resting) this.limiter.process(left, right, offset, frames);
  }
}
