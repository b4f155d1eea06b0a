import { Engine, type EngineOptions } from '../../engine/engine.js';
import { MACRO_SLOTS, type MacroSlot } from '../../engine/instrument/macros.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { Limiter } from '../../engine/limiter.js';
import { SYSEX_START } from '../files/midi-track.js';
import { isNoteOn, isProgramChange } from '../files/sequence.js';

export interface Channels {
  left: Float32Array;
  right: Float32Array;
}

/** From 0 to 1. */
export type MacroValues = Partial<Record<MacroSlot, number>>;

/**
 * The engines of one render, played as one. A note starts on the engine of its channel's program.
 * Every other message goes to all, so controllers outlast a program change and old notes still end.
 */
export class EngineRack {
  private readonly engines: Engine[];
  private readonly programs: (Engine | undefined)[];
  private readonly channelEngines = new Map<number, Engine>();
  /** For channels with no program change of their own, such as those of an MPE zone. */
  private latestEngine: Engine;
  private readonly limiter: Limiter;
  private readonly left: Float32Array;
  private readonly right: Float32Array;

  /** `programs` holds the preset of each program number; a gap is a number that changes nothing. */
  constructor(
    first: Preset,
    programs: readonly (Preset | undefined)[],
    options: EngineOptions,
    blockFrames: number,
  ) {
    const presets = [...new Set([first, ...programs.filter((preset) => preset !== undefined)])];
    this.engines = presets.map((preset) => new Engine(preset, options));
    this.programs = programs.map((preset) => preset && this.engines[presets.indexOf(preset)]);
    this.latestEngine = this.engines[0];
    this.limiter = new Limiter(options.sampleRateHertz);
    this.left = new Float32Array(blockFrames);
    this.right = new Float32Array(blockFrames);
  }

  get quiet(): boolean {
    return this.engines.every((engine) => engine.quiet);
  }

  get faults(): number {
    return this.engines.reduce((sum, engine) => sum + engine.faults, 0);
  }

  setMacros(values: MacroValues): void {
    for (const { macros } of this.engines)
      macros.set(MACRO_SLOTS.map((slot, index) => values[slot] ?? macros[index]));
  }

  send(bytes: Uint8Array): void {
    const [status, data1 = 0, data2 = 0] = bytes;
    const channel = status & 0x0f;
    if (status === SYSEX_START) {
      for (const engine of this.engines) engine.sysex(bytes, bytes.length);
    } else if (isNoteOn(bytes)) {
      (this.channelEngines.get(channel) ?? this.latestEngine).message(status, data1, data2);
    } else if (isProgramChange(bytes)) {
      const engine = this.programs[data1];
      if (!engine) return;
      this.latestEngine = engine;
      this.channelEngines.set(channel, engine);
    } else {
      for (const engine of this.engines) engine.message(status, data1, data2);
    }
  }

  /** Overwrites up to one block. `input` goes to the first preset. */
  render(left: Float32Array, right: Float32Array, offset: number, frames: number, input?: Channels): void {
    if (input) this.engines[0].process(input.left, input.right, left, right, offset, frames);
    else this.engines[0].render(left, right, offset, frames);
    if (this.engines.length === 1) return;
    for (let index = 1; index < this.engines.length; index++) {
      this.engines[index].render(this.left, this.right, 0, frames);
      for (let frame = 0; frame < frames; frame++) {
        left[offset + frame] += this.left[frame];
        right[offset + frame] += this.right[frame];
      }
    }
    this.limiter.process(left, right, offset, frames);
  }
}
