import { Bus } from './bus.js';
import { MAX_FRAMES } from './kernels/layout.js';
import { FULL_SCALE_NEWTONS } from './output-stage.js';

/** -120 dB of full scale. Anything less neither wakes the engine nor keeps it awake. */
const AUDIBLE_AMPLITUDE = 1e-6;
/** +24 dB: room for a float track that runs hot. */
const MOST_AMPLITUDE = 16;
/** Keeps the subnormal numbers of a fading track out of the kernels. */
const LEAST_AMPLITUDE = 1e-15;

/** The host's audio for the present segment, made safe and scaled to newtons. */
export class AudioInput {
  readonly bus = new Bus(new Float64Array(MAX_FRAMES), new Float64Array(MAX_FRAMES));
  /** The frame that coupled voices are at. */
  frame = 0;
  /** Whether an audible sample has come since the owner last cleared this. */
  heard = false;

  /** The first frame with sound in it, or `end`. */
  findSound(left: Float32Array, right: Float32Array, from: number, end: number): number {
    for (let at = from; at < end; at++) {
      const leftSize = Math.abs(left[at]);
      const rightSize = Math.abs(right[at]);
      if (leftSize >= AUDIBLE_AMPLITUDE && leftSize < Infinity) return at;
      if (rightSize >= AUDIBLE_AMPLITUDE && rightSize < Infinity) return at;
    }
    return end;
  }

  /** Takes a copy, since the host may be about to have the same buffers overwritten. */
  take(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    this.heard ||= this.findSound(left, right, offset, offset + frames) < offset + frames;
    for (let channel = 0; channel < 2; channel++) {
      const source = channel === 0 ? left : right;
      const target = channel === 0 ? this.bus.left : this.bus.right;
      for (let frame = 0; frame < frames; frame++) {
        const sample = source[offset + frame];
        const size = Math.abs(sample);
        const limited = Math.min(Math.max(sample, -MOST_AMPLITUDE), MOST_AMPLITUDE);
        target[frame] = size > LEAST_AMPLITUDE && size < Infinity ? FULL_SCALE_NEWTONS * limited : 0;
      }
    }
  }
}
