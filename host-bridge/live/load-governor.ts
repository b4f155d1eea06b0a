import type { Engine } from '../../engine/engine.js';
import { microsecondsBetween, readMicroseconds } from './microseconds.js';

/** Loads are percentages of the time that the sound lasts. Above this, any small delay is a dropout. */
const OVERLOAD = 85;
const AIMED_LOAD = 70;
/** Far enough under the aim that a quarter more voices do not overload again. */
const ROOMY_LOAD = 60;
/** The load is judged over spans of at least this long and this many blocks. A fade fits into one. */
const SPAN_MICROSECONDS = 12_000;
const SPAN_BLOCKS = 3;
const CALM_MICROSECONDS = 500_000;
const WARM_UP_BLOCKS = 4000;

/**
 * Times a live engine's blocks, and holds its polyphony to what the processor can play. Each span leaves
 * out its slowest block, and it takes two overloaded spans in a row, so a pause of the machine costs no
 * note. Nothing here allocates.
 */
export class LoadGovernor {
  private beganMicroseconds = 0;
  private blocks = 0;
  /** Sounding voices, fading ones included, summed over the blocks. */
  private voiceBlocks = 0;
  private spanMicroseconds = 0;
  private busyMicroseconds = 0;
  private slowestMicroseconds = 0;
  private slowestBusyMicroseconds = 0;
  private earlierLoad = 0;
  private calmMicroseconds = 0;
  private calmPeakLoad = 0;

  constructor(
    private readonly engine: Engine,
    private readonly sampleRateHertz: number,
    private readonly clock: () => number = readMicroseconds,
  ) {}

  beginBlock(): void {
    this.beganMicroseconds = this.clock();
  }

  /** `lostFrames` is what the device missed just before this block: time spent waiting for a core. */
  endBlock(frames: number, lostFrames: number): void {
    if (frames === 0) return;
    const busy =
      microsecondsBetween(this.beganMicroseconds, this.clock()) +
      this.microsecondsOf(Math.min(lostFrames, frames));
    const length = this.microsecondsOf(frames);
    if (busy > this.slowestBusyMicroseconds) {
      this.slowestBusyMicroseconds = busy;
      this.slowestMicroseconds = length;
    }
    this.busyMicroseconds += busy;
    this.spanMicroseconds += length;
    this.blocks++;
    this.voiceBlocks += this.engine.activeVoices;
    if (this.blocks < SPAN_BLOCKS || this.spanMicroseconds < SPAN_MICROSECONDS) return;
    const rest = this.spanMicroseconds - this.slowestMicroseconds;
    // Hosts cut blocks at loop points and automation, and a few scraps say nothing about the load.
    if (2 * rest < SPAN_MICROSECONDS) return;
    this.judge(((100 * (this.busyMicroseconds - this.slowestBusyMicroseconds)) / rest) | 0);
    this.startSpan();
  }

  /** Gives back the whole polyphony, and forgets all that was measured. */
  lift(): void {
    this.engine.limitVoices(this.engine.polyphony);
    this.earlierLoad = 0;
    this.calmMicroseconds = 0;
    this.startSpan();
  }

  /** Has V8 compile the timing, which until then allocates. Call it on a silent engine. */
  warmUp(): void {
    for (let block = 0; block < WARM_UP_BLOCKS; block++) {
      const frames = 64 << (block % 5);
      this.beginBlock();
      this.endBlock(frames, block % 200 < 30 ? frames : 0);
    }
    this.lift();
  }

  private judge(load: number): void {
    const { engine } = this;
    const lasting = Math.min(load, this.earlierLoad);
    this.earlierLoad = load;
    // What it would be with every allowed voice sounding. Far below the limit there is no telling.
    const allowed = engine.voiceLimit * this.blocks;
    const full = ((load * allowed) / Math.max(this.voiceBlocks, allowed >> 1)) | 0;
    this.calmPeakLoad = this.calmMicroseconds > 0 ? Math.max(this.calmPeakLoad, full) : full;
    this.calmMicroseconds =
      Math.max(full, load) < ROOMY_LOAD ? this.calmMicroseconds + this.spanMicroseconds : 0;
    if (lasting > OVERLOAD) {
      // The next span still pays for the notes that fade.
      this.earlierLoad = 0;
      const playing = engine.playingVoices;
      const affordable = ((this.voiceBlocks * AIMED_LOAD) / (this.blocks * load)) | 0;
      // At most half go at a time, in case the machine is only stumbling.
      if (playing > 1) engine.limitVoices(Math.max(Math.min(affordable, playing - 1), playing >> 1));
    } else if (this.calmMicroseconds >= CALM_MICROSECONDS) {
      this.calmMicroseconds = 0;
      const more = 2 * this.calmPeakLoad < ROOMY_LOAD ? engine.voiceLimit : engine.voiceLimit >> 2;
      engine.limitVoices(engine.voiceLimit + Math.max(1, more));
    }
  }

  private startSpan(): void {
    this.blocks = 0;
    this.voiceBlocks = 0;
    this.spanMicroseconds = 0;
    this.busyMicroseconds = 0;
    this.slowestMicroseconds = 0;
    this.slowestBusyMicroseconds = 0;
  }

  private microsecondsOf(frames: number): number {
    return ((frames * 1e6) / this.sampleRateHertz) | 0;
  }
}
