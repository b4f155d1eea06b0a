import { ENGINE_STATE_LENGTH, Engine } from '../../../engine/engine.js';
import { revoice } from '../../../engine/instrument/revoice.js';
import type { Preset } from '../../../engine/instrument/schema.js';
import type { KernelBackend } from '../../../engine/kernels/kernels.js';
import { Controller } from '../../../engine/voices/controllers.js';
import { CONTROL_CHANGE, NOTE_OFF, NOTE_ON } from '../../../host-bridge/midi/event.js';
import { type DeckMemory, Gauge, MILLION, type Programme } from './deck-contract.js';

/** An edit may raise what is sounding to the level of an ordinary hard note, or a little above its own. */
const ORDINARY_PEAK = 0.25;
const HEADROOM = 1.25;
const RECOVERY_SECONDS = 0.2;
const MEMORY_SECONDS = 1;
/** Held down by more than this, old notes would blast once a new note lifts the ceiling. */
const RESTRAINED_GAIN = 0.7;
const KEYS = 128;

/**
 * An engine that is edited while it plays. A heavier string or a louder pickup can multiply a ringing note
 * a thousandfold, so from an edit until the next note the output stays under a ceiling.
 */
export class AuditionEngine extends Engine {
  private readonly source: Engine | undefined;
  private readonly controllers = new Float64Array(ENGINE_STATE_LENGTH);
  private readonly recovery: number;
  private readonly forgetting: number;
  private ceiling = Number.POSITIVE_INFINITY;
  private gain = Number.NaN;
  private recentPeak = Number.NaN;

  constructor(
    { preset, source, sampleRateHertz }: Programme,
    kernels: KernelBackend | undefined,
    private readonly memory: Pick<DeckMemory, 'gauges' | 'held'>,
  ) {
    super(preset, { sampleRateHertz, kernels });
    this.source = source && new Engine(source, { sampleRateHertz, kernels, dry: true });
    this.recovery = 1 / (RECOVERY_SECONDS * sampleRateHertz);
    this.forgetting = 1 - 1 / (MEMORY_SECONDS * sampleRateHertz);
    this.gain = 1;
    this.recentPeak = 0;
  }

  revoice(preset: Preset): void {
    this.lowerCeiling();
    revoice(this.workshop, preset);
  }

  /** Takes over from another engine, and strikes again the keys that are down. */
  override loadState(state: Float64Array): void {
    super.loadState(state);
    const { held, gauges } = this.memory;
    this.recentPeak = gauges[Gauge.recentPeak] / MILLION;
    this.lowerCeiling();
    for (let at = 0; at < held.length; at++) {
      if (held[at] > 0) this.forward(NOTE_ON + Math.floor(at / KEYS), at % KEYS, held[at]);
    }
  }

  override message(status: number, data1: number, data2: number): void {
    const kind = status & 0xf0;
    const first = (status & 0x0f) * KEYS;
    const { held } = this.memory;
    if (kind === NOTE_ON && data2 > 0) this.liftCeiling();
    if (kind === NOTE_ON || kind === NOTE_OFF) held[first + data1] = kind === NOTE_ON ? data2 : 0;
    const releasesAll = data1 === Controller.allSoundOff || data1 === Controller.allNotesOff;
    if (kind === CONTROL_CHANGE && releasesAll) held.fill(0, first, first + KEYS);
    this.forward(status, data1, data2);
  }

  override render(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    if (this.source) {
      this.source.render(left, right, offset, frames);
      this.process(left, right, left, right, offset, frames);
    } else {
      super.render(left, right, offset, frames);
    }
    let { gain, recentPeak } = this;
    let peak = 0;
    for (let at = offset; at < offset + frames; at++) {
      const level = Math.max(Math.abs(left[at]), Math.abs(right[at]));
      gain = Math.min(gain + (1 - gain) * this.recovery, level > 0 ? this.ceiling / level : 1);
      left[at] *= gain;
      right[at] *= gain;
      peak = Math.max(peak, level * gain);
      recentPeak = Math.max(recentPeak * this.forgetting, level * gain);
    }
    this.gain = gain;
    this.recentPeak = recentPeak;
    const { gauges } = this.memory;
    gauges[Gauge.peak] = Math.max(gauges[Gauge.peak], peak * MILLION);
    gauges[Gauge.recentPeak] = recentPeak * MILLION;
    gauges[Gauge.voices] = (this.source ?? this).activeVoices;
  }

  private forward(status: number, data1: number, data2: number): void {
    super.message(status, data1, data2);
    // The macros belong to the effect.
    const kind = status & 0xf0;
    if (kind !== CONTROL_CHANGE || data1 === Controller.sustain || data1 >= Controller.allSoundOff)
      this.source?.message(status, data1, data2);
  }

  private lowerCeiling(): void {
    this.ceiling = Math.min(this.ceiling, Math.max(ORDINARY_PEAK, HEADROOM * this.recentPeak));
  }

  private liftCeiling(): void {
    this.ceiling = Number.POSITIVE_INFINITY;
    if (this.gain > RESTRAINED_GAIN) return;
    this.saveState(this.controllers);
    this.reset();
    super.loadState(this.controllers);
    this.gain = 1;
  }
}
