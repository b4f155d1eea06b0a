import { Engine, type EngineOptions } from '../../engine/engine.js';
import { MACRO_SLOTS } from '../../engine/instrument/macros.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { CHANNEL_COUNT, Controller } from '../../engine/voices/controllers.js';
import { SYSEX_START } from '../files/midi-track.js';
import { type Sequence, trackSeconds } from '../files/sequence.js';
import type { MacroValues } from './engine-rack.js';
import { BLOCK_FRAMES, LONGEST_RING_OUT_SECONDS } from './limits.js';

interface Channels {
  left: Float32Array;
  right: Float32Array;
}

export interface PlayerOptions extends EngineOptions {
  /** The most that an engine renders in one call. The output does not depend on it. */
  blockFrames?: number;
  /** How long to go on after the end of the track. By default, until the sound has died away. */
  tailSeconds?: number;
  /** Where the macros start. The sequence's controllers may move them. */
  macros?: MacroValues;
}

/** The ring-out can end only at these steps, so that its length does not depend on the block size. */
const QUIET_CHECK_FRAMES = 256;
const CONTROL_CHANGE = 0xb0;
const RELEASES = [Controller.sustain, Controller.sostenuto, Controller.secondHold, Controller.allNotesOff];

/** The length of the track, and the most that follows it. */
export function measureSequence(
  sequence: Sequence,
  {
    sampleRateHertz,
    tailSeconds = LONGEST_RING_OUT_SECONDS,
  }: Pick<PlayerOptions, 'sampleRateHertz' | 'tailSeconds'>,
): { trackFrames: number; ringOutFrames: number } {
  return {
    trackFrames: Math.round(trackSeconds(sequence) * sampleRateHertz),
    ringOutFrames: Math.round(tailSeconds * sampleRateHertz),
  };
}

/** Renders a sequence on one engine from its time zero, piece by piece, with each message at its own sample. */
export class SequencePlayer {
  /** Frames rendered so far. */
  frame = 0;
  trackFrames: number;
  /** The most that follows the track. */
  readonly ringOutFrames: number;
  private readonly engine: Engine;
  private readonly blockFrames: number;
  private nextMessage = 0;
  private released = false;

  constructor(
    private readonly sequence: Sequence,
    preset: Preset,
    private readonly options: PlayerOptions,
  ) {
    const { blockFrames = BLOCK_FRAMES.usual, macros = {} } = options;
    const { trackFrames, ringOutFrames } = measureSequence(sequence, options);
    this.blockFrames = blockFrames;
    this.trackFrames = trackFrames;
    this.ringOutFrames = ringOutFrames;
    const engine = new Engine(preset, options);
    engine.macros.set(MACRO_SLOTS.map((slot, index) => macros[slot] ?? engine.macros[index]));
    this.engine = engine;
  }

  /** The length of the output if it does not fall quiet sooner. */
  get longestFrames(): number {
    return this.trackFrames + this.ringOutFrames;
  }

  /** Voices silenced for turning non-finite. */
  get faults(): number {
    return this.engine.faults;
  }

  /** Makes the track last at least this long, for audio whose length shows only as it is read. */
  extendTrack(frames: number): void {
    this.trackFrames = Math.max(this.trackFrames, frames);
  }

  /** Fills the buffers and returns the number of frames, which is short only at the end, and then 0. */
  read(left: Float32Array, right: Float32Array, input?: Channels): number {
    let filled = 0;
    while (filled < left.length) {
      const frames = Math.min(this.framesToNextEvent(), this.blockFrames, left.length - filled);
      if (frames === 0) break;
      if (input) this.engine.process(input.left, input.right, left, right, filled, frames);
      else this.engine.render(left, right, filled, frames);
      filled += frames;
      this.frame += frames;
    }
    return filled;
  }

  /** Applies all that is due now, and says how far to render before looking again. */
  private framesToNextEvent(): number {
    const { messages } = this.sequence;
    for (; this.nextMessage < messages.length; this.nextMessage++) {
      const { seconds, bytes } = messages[this.nextMessage];
      const wait = this.frameAt(seconds) - this.frame;
      if (wait > 0) return wait;
      this.send(bytes);
    }
    if (this.frame < this.trackFrames) return this.trackFrames - this.frame;
    if (!this.released) this.releaseAll();
    const sinceCheck = (this.frame - this.trackFrames) % QUIET_CHECK_FRAMES;
    if (sinceCheck === 0 && this.options.tailSeconds === undefined && this.engine.quiet) return 0;
    return Math.min(QUIET_CHECK_FRAMES - sinceCheck, this.longestFrames - this.frame);
  }

  private send(bytes: Uint8Array): void {
    if (bytes[0] === SYSEX_START) this.engine.sysex(bytes, bytes.length);
    else this.engine.message(bytes[0], bytes[1] ?? 0, bytes[2] ?? 0);
  }

  private releaseAll(): void {
    this.released = true;
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      for (const controller of RELEASES) {
        this.send(Uint8Array.of(CONTROL_CHANGE | channel, controller, 0));
      }
    }
  }

  private frameAt(seconds: number): number {
    return Math.round(seconds * this.options.sampleRateHertz);
  }
}
