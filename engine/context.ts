import { SOURCE_COUNT } from './instrument/sources.js';
import type { Kernels } from './kernels/kernels.js';
import { MAX_FRAMES } from './kernels/layout.js';

// A field that holds fractions starts as NaN or a fraction throughout the engine. V8 then stores it
// as a double from the start, and never has to change the object's shape while playing.

const TICKS_PER_SECOND = 750;

/** What all the parts of one engine share. */
export class Context {
  readonly stepSeconds: number;
  /** Controls are updated every this many frames, whatever the host's block size. */
  readonly tickFrames: number;
  readonly tickSeconds: number;

  constructor(
    readonly sampleRateHertz: number,
    readonly kernels: Kernels,
    /** Whether resonators sum their losses, which takes a pass over the modes for every sample. */
    readonly audited: boolean,
  ) {
    this.stepSeconds = 1 / sampleRateHertz;
    this.tickFrames = Math.min(Math.round(sampleRateHertz / TICKS_PER_SECOND), MAX_FRAMES);
    this.tickSeconds = this.tickFrames * this.stepSeconds;
  }
}

/** What one voice is playing, for its parts to read. */
export class Note {
  /** Before bend and vibrato. */
  pitchHertz = Number.NaN;
  /** The equal-tempered key of that pitch, with its fraction, held within the preset's range. */
  key = Number.NaN;
  /** The pitch over the pitch of `key`: 1 inside the range. */
  beyondRange = Number.NaN;
  /** How firmly the damper is asked to lie, 0 to 1. */
  damping = Number.NaN;
  /** -1 to 1. */
  pan = Number.NaN;
  /** Volume, expression and fade, as an amplitude. */
  gain = Number.NaN;
  /** Smoothed controller values, by the slots of sources.ts. */
  readonly sources = new Float64Array(SOURCE_COUNT);
}

/** Nepers in a fall of 60 dB, by which decay times are stated. */
export const NEPERS_PER_DECAY = Math.log(1000);
export const NEPERS_PER_DECIBEL = Math.LN10 / 20;
