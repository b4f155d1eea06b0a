import type { LaneWriter } from '../../../host-bridge/audio/addon.js';
import { Clock, type DeckNews } from './deck-contract.js';

const MOST_FRAMES = 512;
const WAIT_MILLISECONDS = 50;

/** Stands in for a lane of the device's mixer. Its sound is stamped with its frame, and the page sums it. */
export class BrowserLane implements LaneWriter {
  private frame: number;
  private gain = 1;
  private gainStep = 0;

  constructor(
    private readonly clock: Int32Array,
    private readonly left: Float32Array,
    private readonly right: Float32Array,
    private readonly tell: (news: DeckNews) => void,
  ) {
    this.frame = Atomics.load(clock, Clock.wanted);
  }

  awaitDemand(): number {
    const { clock } = this;
    const wanted = Atomics.load(clock, Clock.wanted);
    if (((wanted - this.frame) | 0) <= 0) {
      const stalled = Atomics.wait(clock, Clock.wanted, wanted, WAIT_MILLISECONDS) === 'timed-out';
      // A page that is not listening would keep a fade from ever ending.
      if (stalled && this.gainStep > 0) this.gain = 0;
    }
    const played = Atomics.load(clock, Clock.played);
    if (((played - this.frame) | 0) > 0) this.frame = played;
    return Math.min(Math.max((Atomics.load(clock, Clock.wanted) - this.frame) | 0, 0), MOST_FRAMES);
  }

  nextFrame(): number {
    return this.frame;
  }

  write(frames: number): boolean {
    const samples = new Float32Array(2 * frames);
    for (let at = 0; at < frames; at++) {
      this.gain = Math.max(this.gain - this.gainStep, 0);
      samples[2 * at] = this.left[at] * this.gain;
      samples[2 * at + 1] = this.right[at] * this.gain;
    }
    if (samples.some((sample) => sample !== 0)) this.tell({ type: 'sound', frame: this.frame, samples });
    this.frame = (this.frame + frames) | 0;
    return this.gain > 0;
  }

  fadeOut(frames: number): void {
    this.gainStep = 1 / frames;
  }
}
