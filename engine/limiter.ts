export const CEILING = 0.98;
const HOLD_SECONDS = 0.03;
const RECOVERY_SECONDS = 0.15;

/** Keeps both channels within ±1 with no look-ahead, and leaves quieter sound untouched. */
export class Limiter {
  /** How far the recent peak stands above the ceiling, as a ratio less one. */
  private excess = Number.NaN;
  private heldFrames = 0;
  private readonly holdFrames: number;
  private readonly recovery: number;

  constructor(sampleRateHertz: number) {
    // Holding for longer than the lowest period keeps the gain from following the waveform.
    this.holdFrames = Math.round(HOLD_SECONDS * sampleRateHertz);
    this.recovery = Math.exp(-1 / (RECOVERY_SECONDS * sampleRateHertz));
    this.reset();
  }

  reset(): void {
    this.excess = 0;
    this.heldFrames = 0;
  }

  /** Whether sound that peaks below the ceiling would pass untouched. */
  get resting(): boolean {
    return this.excess === 0 && this.heldFrames === 0;
  }

  process(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    const { holdFrames, recovery } = this;
    let { excess, heldFrames } = this;
    for (let frame = offset; frame < offset + frames; frame++) {
      const over = Math.max(Math.abs(left[frame]), Math.abs(right[frame])) / CEILING - 1;
      const recovered = Math.max(excess * recovery - 1e-12, 0);
      excess = Math.max(over, heldFrames > 0 ? excess : recovered);
      heldFrames = over >= excess ? holdFrames : Math.max(heldFrames - 1, 0);
      left[frame] /= 1 + excess;
      right[frame] /= 1 + excess;
    }
    this.excess = excess;
    this.heldFrames = heldFrames;
  }
}
