import type { Context, Note } from '../context.js';
import { Control } from '../voices/voice.js';

/** Carries a note's pitch to the one in its controls, easing in and out as a finger does. */
export class Glide {
  private progress = Number.NaN;
  private progressPerTick = Number.NaN;
  private fromHertz = Number.NaN;
  private toHertz = Number.NaN;

  constructor(
    private readonly context: Context,
    private readonly note: Note,
    private readonly controls: Float64Array,
    private readonly presetSeconds: number,
  ) {}

  jump(): void {
    this.note.pitchHertz = this.controls[Control.pitchHertz];
    this.progress = 1;
  }

  /** `brisk` is for a new attack on a ringing string, which should be at its pitch almost at once. */
  start(brisk: boolean): void {
    const { tickSeconds } = this.context;
    const asked = this.controls[Control.glideSeconds];
    const usual = brisk ? 4 * tickSeconds : this.presetSeconds;
    this.fromHertz = this.note.pitchHertz;
    this.toHertz = this.controls[Control.pitchHertz];
    this.progress = this.fromHertz === this.toHertz ? 1 : 0;
    this.progressPerTick = tickSeconds / Math.max(asked >= 0 && !brisk ? asked : usual, 4 * tickSeconds);
  }

  /** Moves on by a tick, and says whether the pitch changed. */
  advance(): boolean {
    if (this.progress >= 1) return false;
    this.progress = Math.min(this.progress + this.progressPerTick, 1);
    const remaining = 1 - this.progress * this.progress * (3 - 2 * this.progress);
    this.note.pitchHertz = this.toHertz * (this.fromHertz / this.toHertz) ** remaining;
    return true;
  }
}
