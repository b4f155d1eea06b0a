import type { Samples } from './kernels/kernels.js';

/** Two channels that pickups add into, one segment at a time. */
export class Bus {
  constructor(
    readonly left: Samples,
    readonly right: Samples,
  ) {}

  clear(frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.left[frame] = 0;
      this.right[frame] = 0;
    }
  }
}
