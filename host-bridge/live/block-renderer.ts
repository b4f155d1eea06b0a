import type { Engine } from '../../engine/engine.js';
import { CHANNEL_COUNT, Controller } from '../../engine/voices/controllers.js';
import { CONTROL_CHANGE, MAX_MESSAGE_BYTES, SYSTEM_EXCLUSIVE, startsNote } from '../midi/event.js';
import { EventReader } from './event-ring.js';
import type { LoadGovernor } from './load-governor.js';
import { Handover, type PartMemory } from './part-memory.js';

const MAX_BLOCK_FRAMES = 8192;

/** How long a replaced engine may go on sounding: enough for a held chord to make its point. */
const RETIREMENT_SECONDS = 10;

const WAITING = 0;
const PLAYING = 1;
const RETIRING = 2;

/**
 * All that the audio worker does for one block. It needs no device, and allocates nothing.
 *
 * An engine waits in silence until its predecessor hands over the controllers and its place in the event
 * rings, then plays. Once it has handed over in turn, it takes every message but new notes.
 */
export class BlockRenderer {
  readonly left = new Float32Array(MAX_BLOCK_FRAMES);
  readonly right = new Float32Array(MAX_BLOCK_FRAMES);
  private readonly live: EventReader;
  private readonly scheduled: EventReader;
  private readonly bytes = new Uint8Array(MAX_MESSAGE_BYTES);
  private phase = WAITING;
  private successor = 0;
  private retirementFrames: number;
  private expectedFrame = 0;

  /**
   * `generation` numbers the engines of a part. The one that finds no owner plays at once. Without a
   * `governor` no note is ever shed.
   */
  constructor(
    private readonly engine: Engine,
    sampleRateHertz: number,
    private readonly memory: PartMemory,
    private readonly generation: number,
    private readonly governor?: LoadGovernor,
  ) {
    this.live = new EventReader(memory.live);
    this.scheduled = new EventReader(memory.scheduled);
    this.retirementFrames = Math.round(RETIREMENT_SECONDS * sampleRateHertz);
    if (Atomics.compareExchange(memory.handover, Handover.owner, 0, generation) === 0) this.phase = PLAYING;
  }

  /** True once a replaced engine should fade out: it is quiet, its time is up, or a newer one retires too. */
  get finished(): boolean {
    if (this.phase !== RETIRING) return false;
    const { handover } = this.memory;
    const replacedTwice = Atomics.load(handover, Handover.owner) !== this.successor;
    return replacedTwice || this.retirementFrames <= 0 || this.engine.quiet;
  }

  /** Fills the start of `left` and `right` with the sound from `startFrame`, a 32-bit count. */
  render(startFrame: number, frames: number): void {
    this.followHandover();
    const lostFrames = Math.max(0, (startFrame - this.expectedFrame) | 0);
    this.expectedFrame = (startFrame + frames) | 0;
    if (this.phase === WAITING) return;
    this.governor?.beginBlock();
    if (this.phase === RETIRING) this.retirementFrames -= frames;
    if (!this.live.refresh()) this.releaseEverything();
    this.scheduled.refresh();
    let done = 0;
    while (done < frames) {
      const liveOffset = this.live.offsetOfNext(startFrame, frames);
      const offset = Math.min(liveOffset, this.scheduled.offsetOfNext(startFrame, frames));
      if (offset > done) {
        this.engine.render(this.left, this.right, done, offset - done);
        done = offset;
      }
      if (offset < frames) this.apply(offset === liveOffset ? this.live : this.scheduled);
    }
    this.governor?.endBlock(frames, lostFrames);
  }

  private apply(reader: EventReader): void {
    const { bytes } = this;
    const length = reader.take(bytes);
    if (bytes[0] === SYSTEM_EXCLUSIVE) this.engine.sysex(bytes, length);
    else if (this.phase === PLAYING || !startsNote(bytes)) this.engine.message(bytes[0], bytes[1], bytes[2]);
  }

  /** For when messages were lost, any of which may have been a release. */
  private releaseEverything(): void {
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      this.engine.message(CONTROL_CHANGE | channel, Controller.resetControllers, 0);
      this.engine.message(CONTROL_CHANGE | channel, Controller.allNotesOff, 0);
    }
  }

  private followHandover(): void {
    const { handover, state } = this.memory;
    if (this.phase === WAITING) {
      const owner = Atomics.load(handover, Handover.owner);
      if (owner < this.generation) return;
      // If the owner is newer, this engine was passed over, and ends without a sound.
      this.phase = owner === this.generation ? PLAYING : RETIRING;
      if (this.phase === RETIRING) return;
      this.engine.loadState(state);
      this.live.cursor = handover[Handover.liveCursor];
      this.scheduled.cursor = handover[Handover.scheduledCursor];
    }
    const wanted = Atomics.load(handover, Handover.wanted);
    if (this.phase !== PLAYING || wanted <= this.generation) return;
    this.engine.saveState(state);
    handover[Handover.liveCursor] = this.live.cursor;
    handover[Handover.scheduledCursor] = this.scheduled.cursor;
    Atomics.store(handover, Handover.owner, wanted);
    this.successor = wanted;
    this.phase = RETIRING;
  }
}
