import { Context } from './context.js';
import { EnergyAudit, type EnergyReport } from './energy.js';
import { Ensemble } from './instrument/ensemble.js';
import { FIRST_MACRO_CONTROLLER, MACRO_AT_REST, MACRO_SLOTS } from './instrument/macros.js';
import { PhysicalVoice } from './instrument/physical-voice.js';
import type { Preset } from './instrument/schema.js';
import { SharedParts } from './instrument/shared-parts.js';
import { Workshop } from './instrument/workshop.js';
import type { KernelBackend } from './kernels/kernels.js';
import { typeScriptKernels } from './kernels/typescript.js';
import { OutputStage } from './output-stage.js';
import { Random } from './random.js';
import type { Resonator } from './resonators/resonator.js';
import { PERFORMANCE_STATE_LENGTH, Performance } from './voices/performance.js';
import { CONTROL_COUNT, SPARE_VOICES, type VoiceMode } from './voices/voice.js';

export interface EngineOptions {
  sampleRateHertz: number;
  /** The TypeScript kernels by default. */
  kernels?: KernelBackend;
  /** Leaves out the room. */
  dry?: boolean;
  /** The pitch of each of the 128 keys; 0 leaves a key silent. */
  tuningHertz?: Float64Array;
  mpe?: boolean;
  /** In place of the preset's. */
  voiceMode?: VoiceMode;
  /** Keeps the books that `energy` reports. Far too slow for playing. */
  audited?: boolean;
}

export const ENGINE_STATE_LENGTH = PERFORMANCE_STATE_LENGTH + MACRO_SLOTS.length;

const CONTROL_CHANGE = 0xb0;
/** -100 dB of full scale. */
const QUIET_AMPLITUDE = 1e-5;
/** A quarter of a second: longer than any path through the room. */
const QUIET_TICKS = 200;

/**
 * One instrument: MIDI in, stereo out. The constructor allocates all that is needed; every other method
 * but `energy` is fit for the audio thread. The output depends only on the messages and their samples.
 */
export class Engine {
  /** How often a part has been silenced for turning non-finite. */
  faults = 0;
  /** No voice sounds and the shared parts have died away. A quiet engine costs next to nothing. */
  quiet = true;
  /** From 0 to 1, in the order of `MACRO_SLOTS`. A host may write them at any time; they are smoothed. */
  readonly macros = new Float64Array(MACRO_SLOTS.length);
  private readonly context: Context;
  private readonly audit = new EnergyAudit();

  private readonly random = new Random(0);
  private readonly shared: SharedParts;
  private readonly ensemble: Ensemble;
  private readonly performance: Performance;
  private readonly output: OutputStage;
  private readonly resonators: Resonator[];
  private framesToTick = 0;
  private quietTicks = 0;

  constructor(preset: Preset, options: EngineOptions) {
    const kernels = (options.kernels ?? typeScriptKernels).create();
    this.context = new Context(options.sampleRateHertz, kernels, options.audited ?? false);
    const workshop = new Workshop(this.context, preset, this.audit);
    this.shared = new SharedParts(workshop, this.macros, options.dry ?? false);
    const voices: PhysicalVoice[] = [];
    while (voices.length < preset.voices.count + SPARE_VOICES) {
      voices.push(new PhysicalVoice(workshop, this.shared, this.macros, this.random));
    }
    this.resonators = workshop.resonators;
    this.ensemble = new Ensemble(kernels, voices);
    this.performance = new Performance(voices, {
      mode: options.voiceMode ?? preset.voices.mode,
      polyphony: preset.voices.count,
      bendRangeSemitones: preset.voices.bendRangeSemitones,
      mpe: options.mpe ?? false,
      tuningHertz: options.tuningHertz,
    });
    this.output = new OutputStage(options.sampleRateHertz);
    this.reset();
  }

  get activeVoices(): number {
    return this.ensemble.countSounding();
  }

  /** Applies a channel message now. A host splits its block at each message's sample. */
  message(status: number, data1: number, data2: number): void {
    const macro = data1 - FIRST_MACRO_CONTROLLER;
    if ((status & 0xf0) === CONTROL_CHANGE && macro >= 0 && macro < this.macros.length) {
      // 64 is exactly the middle, where a macro changes nothing.
      const value = data2 & 0x7f;
      this.macros[macro] = value <= 64 ? value / 128 : (value - 1) / 126;
      return;
    }
    if (this.context.audited) this.audit.beforeChange();
    this.performance.message(status, data1, data2);
    if (this.quiet && this.ensemble.countSounding() > 0) this.wake();
    if (this.context.audited) this.audit.afterChange();
  }

  /** Applies a whole system exclusive message, from F0 to F7. */
  sysex(bytes: Uint8Array, length: number): void {
    this.performance.sysex(bytes, length);
  }

  /** Overwrites `frames` samples from `offset`. */
  render(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    const end = offset + frames;
    let at = offset;
    while (at < end && !this.quiet) {
      const count = this.context.audited ? 1 : Math.min(end - at, this.framesToTick);
      this.renderSegment(count);
      this.output.write(this.shared.output, left, right, at, count);
      at += count;
      this.framesToTick -= count;
      if (this.framesToTick === 0) this.tick();
    }
    for (; at < end; at++) {
      left[at] = 0;
      right[at] = 0;
    }
  }

  /** Silence, with every controller and macro as at power-on. */
  reset(): void {
    for (let index = 0; index < this.ensemble.voices.length; index++) this.ensemble.voices[index].silence();
    for (let macro = 0; macro < this.macros.length; macro++) this.macros[macro] = MACRO_AT_REST;
    this.performance.reset();
    this.random.restart();
    this.quiet = true;
  }

  /** Writes all that messages have set, less the notes, so that another engine can take over. */
  saveState(target: Float64Array): void {
    this.performance.saveState(target);
    for (let macro = 0; macro < this.macros.length; macro++) {
      target[PERFORMANCE_STATE_LENGTH + macro] = this.macros[macro];
    }
  }

  loadState(source: Float64Array): void {
    this.performance.loadState(source);
    for (let macro = 0; macro < this.macros.length; macro++) {
      this.macros[macro] = source[PERFORMANCE_STATE_LENGTH + macro];
    }
  }

  /** Each part's energy, summed over the voices. The lost and supplied columns need `audited`. */
  energy(): EnergyReport[] {
    return this.audit.report();
  }

  /** The control clock starts with the first note, so a phrase sounds the same wherever it begins. */
  private wake(): void {
    this.quiet = false;
    this.quietTicks = 0;
    this.framesToTick = this.context.tickFrames;
    this.shareControls();
    this.shared.restart();
    this.output.clear();
  }

  private shareControls(): void {
    const { latestControls } = this.performance;
    for (let slot = 0; slot < CONTROL_COUNT; slot++) this.shared.controls[slot] = latestControls[slot];
  }

  private renderSegment(frames: number): void {
    const { audited } = this.context;
    if (audited) for (const resonator of this.resonators) resonator.beforeAuditedSample();
    this.shared.clearBuses(frames);
    this.faults += this.ensemble.render(frames);
    if (!this.shared.process(frames)) this.faults++;
    if (audited) for (const resonator of this.resonators) resonator.afterAuditedSample();
  }

  private tick(): void {
    if (this.context.audited) this.audit.beforeChange();
    this.framesToTick = this.context.tickFrames;
    this.ensemble.tick();
    this.shareControls();
    this.shared.update(false, this.performance.hushed);
    const silent = this.output.peak < QUIET_AMPLITUDE && this.ensemble.countSounding() === 0;
    this.quietTicks = silent ? this.quietTicks + 1 : 0;
    this.quiet = this.quietTicks >= QUIET_TICKS;
    this.output.peak = 0;
    if (this.context.audited) this.audit.afterChange();
  }
}
