import { type Context, Note } from '../context.js';
import type { Random } from '../random.js';
import { Control } from '../voices/voice.js';
import type { Parameters } from './parameters.js';
import { mappedSources } from './parameters.js';
import type { Preset } from './schema.js';
import { FIRST_MACRO_SOURCE, NAMED_SOURCES, RANDOM_SOURCE } from './sources.js';

/** Long enough to hide the steps of a 7-bit controller, short enough to feel immediate. */
const SMOOTHING_SECONDS = 0.012;
const SETTLED = 1e-4;

/** Turns the stepwise values of MIDI into a smoothly moving `Note`, and keeps parameters in step with it. */
export class Steering {
  readonly note = new Note();
  /** The parameters that follow this note. Filled while building. */
  readonly parameters: Parameters[] = [];
  /** From bend and tuning messages. */
  bendRatio = Number.NaN;
  /** Volume, and expression and breath unless the preset has its own use for them. */
  loudnessGain = Number.NaN;
  private readonly slots: Int32Array;
  private readonly mapped: Uint8Array;
  private readonly smoothing: number;
  private readonly lowKey: number;
  private readonly highKey: number;
  private readonly ownsExpression: boolean;
  private readonly ownsBreath: boolean;
  private drawn = 0.5;
  private bendSemitones = Number.NaN;

  constructor(
    context: Context,
    preset: Preset,
    private readonly controls: Float64Array,
    private readonly macros: Float64Array,
  ) {
    const mapped = mappedSources(preset).map(([slot]) => slot);
    const { expression, breath } = NAMED_SOURCES;
    const always = [Control.bendSemitones, Control.gain, Control.pan, expression, breath];
    this.slots = Int32Array.from(new Set([...mapped, ...always]));
    this.mapped = Uint8Array.from(this.slots, (slot) => Number(mapped.includes(slot)));
    this.ownsExpression = mapped.includes(expression);
    this.ownsBreath = mapped.includes(breath);
    this.smoothing = -Math.expm1(-context.tickSeconds / SMOOTHING_SECONDS);
    [this.lowKey, this.highKey] = preset.range;
  }

  /** Takes what belongs to one stroke of a key at once: its velocity and its share of chance. */
  takeStroke(random: Random): void {
    random.draw();
    this.drawn = (random.value + 1) / 2;
    this.note.sources[RANDOM_SOURCE] = this.drawn;
    this.note.sources[Control.velocity] = this.controls[Control.velocity];
  }

  /** Call after setting `note.pitchHertz`, and then `follow` with `refresh`. */
  takePitch(): void {
    const { note } = this;
    const key = 69 + 12 * Math.log2(note.pitchHertz / 440);
    note.key = Math.min(Math.max(key, this.lowKey), this.highKey);
    note.beyondRange = 2 ** ((key - note.key) / 12);
    for (let index = 0; index < this.parameters.length; index++) this.parameters[index].followKey();
  }

  /** Moves one tick towards the controls, or with `jump` all the way. */
  follow(jump: boolean, refresh: boolean): void {
    const { note, slots, controls, macros } = this;
    const { sources } = note;
    let moved = refresh;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      let target = this.drawn;
      if (slot < RANDOM_SOURCE) target = controls[slot];
      else if (slot > RANDOM_SOURCE) target = macros[slot - FIRST_MACRO_SOURCE];
      const gap = target - sources[slot];
      if (gap === 0) continue;
      sources[slot] = jump || Math.abs(gap) < SETTLED ? target : sources[slot] + this.smoothing * gap;
      if (this.mapped[index]) moved = true;
    }
    if (moved) {
      for (let index = 0; index < this.parameters.length; index++) this.parameters[index].followSources();
    }
    const expression = this.ownsExpression ? 1 : sources[NAMED_SOURCES.expression];
    const breath = this.ownsBreath ? 1 : sources[NAMED_SOURCES.breath];
    // General MIDI squares these controllers.
    this.loudnessGain = sources[Control.gain] * (expression * breath * expression * breath);
    if (sources[Control.bendSemitones] !== this.bendSemitones) {
      this.bendSemitones = sources[Control.bendSemitones];
      this.bendRatio = 2 ** (this.bendSemitones / 12);
    }
    note.damping = this.controls[Control.damping];
  }
}
