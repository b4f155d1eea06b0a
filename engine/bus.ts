import type { Samples } from './kernels/kernels.js';

/** Two channels that pickups add into, one segment at a time. */
export class Bus {
  constructor(
    readonly left: Samples,
    readonly right: Samples,
  ) {}

  clear(frames: number): void {
    this.left.fill(0, 0, frames);
    this.right.fill(0, 0, frames);
  }
}
