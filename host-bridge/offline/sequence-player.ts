import type { EngineOptions } from '../../engine/engine.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { CHANNEL_COUNT, Controller } from '../../engine/voices/controllers.js';
import { isProgramChange, type Sequence } from '../files/sequence.js';
import { type Channels, EngineRack, type MacroValues } from './engine-rack.js';
import { BLOCK_FRAMES, LONGEST_RING_OUT_SECONDS } from './limits.js';

export interface PlayerOptions extends EngineOptions {
  /** The most that an engine renders in one call. The output does not depend on it. */
  blockFrames?: number;
  /** How long to go on after the end of the track. By default, until the sound has died away. */
  tailSeconds?: number;
  /** The presets that program changes choose, from number 0. Without them a program change is ignored. */
  programs?: readonly Preset[];
  /** Where the macros start. The sequence's controllers may move them. */
  macros?: MacroValues;
}

/** The ring-out can end only at these steps, so that its length does not depend on the block size. */
const QUIET_CHECK_FRAMES = 256;
const CONTROL_CHANGE = 0xb0;
const RELEASES = [Controller.sustain, Controller.sostenuto, Controller.secondHold, Controller.allNotesOff];

/** Renders a sequence from its time zero, piece by piece, with each message at its own sample. */
export class SequencePlayer {
  /** Frames rendered so far. */
  frame = 0;
  trackFrames: number;
  /** The most that follows the track. */
  readonly ringOutFrames: number;
  private readonly rack: EngineRack;
  private readonly blockFrames: number;
  private nextMessage = 0;
  private released = false;

  constructor(
    private readonly sequence: Sequence,
    preset: Preset,
    private readonly options: PlayerOptions,
  ) {
    const {
      blockFrames = BLOCK_FRAMES.usual,
      tailSeconds,
      programs = [],
      macros = {},
      ...engineOptions
    } = options;
    const { messages, endSeconds } = sequence;
    this.blockFrames = blockFrames;
    this.trackFrames = this.frameAt(Math.max(endSeconds, messages.at(-1)?.seconds ?? 0));
    this.ringOutFrames = this.frameAt(tailSeconds ?? LONGEST_RING_OUT_SECONDS);
    const asked = new Set(
      messages.filter(({ bytes }) => isProgramChange(bytes)).map(({ bytes }) => bytes[1]),
    );
    const needed = programs.map((program, number) => (asked.has(number) ? program : undefined));
    this.rack = new EngineRack(preset, needed, engineOptions, blockFrames);
    this.rack.setMacros(macros);
  }

  /** The length of the output if it does not fall quiet sooner. */
  get longestFrames(): number {
    return this.trackFrames + this.ringOutFrames;
  }

  /** Voices silenced for turning non-finite. */
  get faults(): number {
    return this.rack.faults;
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
      this.rack.render(left, right, filled, frames, input);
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
      this.rack.send(bytes);
    }
    if (this.frame < this.trackFrames) return this.trackFrames - this.frame;
    if (!this.released) this.releaseAll();
    const sinceCheck = (this.frame - this.trackFrames) % QUIET_CHECK_FRAMES;
    if (sinceCheck === 0 && this.options.tailSeconds === undefined && this.rack.quiet) return 0;
    return Math.min(QUIET_CHECK_FRAMES - sinceCheck, this.longestFrames - this.frame);
  }

  private releaseAll(): void {
    this.released = true;
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      for (const controller of RELEASES) {
        this.rack.send(Uint8Array.of(CONTROL_CHANGE | channel, controller, 0));
      }
    }
  }

  private frameAt(seconds: number): number {
    return Math.round(seconds * this.options.sampleRateHertz);
  }
}
