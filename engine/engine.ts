import { Context } from './context.js';
import { EnergyAudit, type EnergyReport } from './energy.js';
import { Ensemble } from './instrument/ensemble.js';
import { FIRST_MACRO_CONTROLLER, MACRO_AT_REST, MACRO_SLOTS } from './instrument/macros.js';
import { PhysicalVoice } from './instrument/physical-voice.js';
import { isInput, partsWhere } from './instrument/roles.js';
import type { Preset } from './instrument/schema.js';
import { SharedParts } from './instrument/shared-parts.js';
import { Workshop } from './instrument/workshop.js';
import type { KernelBackend } from './kernels/kernels.js';
import { typeScriptKernels } from './kernels/typescript.js';
import { OutputStage } from './output-stage.js';
import { Random } from './random.js';
import type { Resonator } from './resonators/resonator.js';
import { SizeCheck } from './size-check.js';
import { Controller } from './voices/controllers.js';
import { PERFORMANCE_STATE_LENGTH, Performance } from './voices/performance.js';
import { isSystemReset } from './voices/system-exclusive.js';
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
/** All Sound Off chokes an effect for about 40 ms. It then starts afresh, since no note need follow. */
const EFFECT_CHOKE_TICKS = 30;

/**
 * One instrument or effect: MIDI and audio in, stereo out. The constructor allocates all that is needed; every other method
 * but `energy` is fit for the audio thread. The output depends only on the input, the messages and their samples.
 */
export class Engine {
  /** How often a part has been silenced for turning non-finite. */
  faults = 0;
  /** No voice sounds, no audio comes in, and the shared parts have died away. A quiet engine costs next to nothing. */
  quiet = true;
  /** From 0 to 1, in the order of `MACRO_SLOTS`. A host may write them at any time; they are smoothed. */
  readonly macros = new Float64Array(MACRO_SLOTS.length);
  /** The parts, for an editor to look at and revoice. */
  readonly workshop: Workshop;
  readonly polyphony: number;
  private readonly context: Context;
  private readonly audit = new EnergyAudit();

  private readonly random = new Random(0);
  private readonly shared: SharedParts;
  private readonly ensemble: Ensemble;
  private readonly performance: Performance;
  private readonly output: OutputStage;
  private readonly resonators: Resonator[];
  private readonly isEffect: boolean;
  private chokeTicksLeft = 0;
  private framesToTick = 0;
  private quietTicks = 0;

  constructor(preset: Preset, options: EngineOptions) {
    const kernels = (options.kernels ?? typeScriptKernels).create();
    const sizeCheck = new SizeCheck(kernels);
    this.context = new Context(options.sampleRateHertz, kernels, options.audited ?? false);
    const workshop = new Workshop(this.context, preset, this.audit);
    this.shared = new SharedParts(workshop, this.macros, options.dry ?? false);
    const voices = sizeCheck.buildVoices(
      preset.voices.count + SPARE_VOICES,
      () => new PhysicalVoice(workshop, this.shared, this.macros, this.random),
    );
    this.workshop = workshop;
    this.polyphony = preset.voices.count;
    this.resonators = workshop.resonators;
    this.ensemble = new Ensemble(kernels, voices, this.shared.audio);
    this.isEffect = partsWhere(preset, isInput).length > 0;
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

  /** Those of them that are not fading out. */
  get playingVoices(): number {
    return this.performance.pool.playingCount;
  }

  /** Those of them that a key or a pedal holds. */
  get heldNotes(): number {
    return this.performance.pool.heldCount;
  }

  /** The polyphony, or less after `limitVoices`. */
  get voiceLimit(): number {
    return this.performance.pool.limit;
  }

  /** How many notes `limitVoices` has cost so far. */
  get shedNotes(): number {
    return this.performance.pool.shedCount;
  }

  /** For a host that runs short of time: fades out the quietest notes, now and to come, beyond `count`. */
  limitVoices(count: number): void {
    this.performance.pool.setLimit(count);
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
    if ((status & 0xf0) === CONTROL_CHANGE && data1 === Controller.allSoundOff) this.chokeEffect();
    if (this.quiet && this.ensemble.countSounding() > 0) this.wake();
    if (this.context.audited) this.audit.afterChange();
  }

  /** Applies a whole system exclusive message, from F0 to F7. */
  sysex(bytes: Uint8Array, length: number): void {
    this.performance.sysex(bytes, length);
    if (isSystemReset(bytes, length)) this.chokeEffect();
  }

  /** Overwrites `frames` samples from `offset`. An effect takes its input to be silent. */
  render(left: Float32Array, right: Float32Array, offset: number, frames: number): void {
    left.fill(0, offset, offset + frames);
    right.fill(0, offset, offset + frames);
    this.process(left, right, left, right, offset, frames);
  }

  /**
   * Like `render`, with audio read at the same offset, and gives the wet signal only. The inputs may be
   * the outputs. Samples that are not finite count as silence. An instrument ignores the audio.
   */
  process(
    inputLeft: Float32Array,
    inputRight: Float32Array,
    left: Float32Array,
    right: Float32Array,
    offset: number,
    frames: number,
  ): void {
    const { audio } = this.shared;
    const end = offset + frames;
    let at = offset;
    while (at < end) {
      if (this.quiet) {
        // Waking at the very sample keeps the control clock independent of the blocks.
        const sound = this.isEffect ? audio.findSound(inputLeft, inputRight, at, end) : end;
        for (; at < sound; at++) {
          left[at] = 0;
          right[at] = 0;
        }
        if (at === end) return;
        if (this.context.audited) this.audit.beforeChange();
        this.wake();
        if (this.context.audited) this.audit.afterChange();
      }
      const count = this.context.audited ? 1 : Math.min(end - at, this.framesToTick);
      if (this.isEffect) audio.take(inputLeft, inputRight, at, count);
      this.renderSegment(count);
      this.output.write(this.shared.output, left, right, at, count);
      at += count;
      this.framesToTick -= count;
      if (this.framesToTick === 0) this.tick();
    }
  }

  /** Silence, with every controller and macro as at power-on. */
  reset(): void {
    for (let index = 0; index < this.ensemble.voices.length; index++) this.ensemble.voices[index].silence();
    for (let macro = 0; macro < this.macros.length; macro++) this.macros[macro] = MACRO_AT_REST;
    this.performance.reset();
    this.random.restart();
    this.shared.clear();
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

  /** The control clock starts with the first note or sound, so a phrase sounds the same wherever it begins. */
  private wake(): void {
    this.shareControls();
    this.quiet = false;
    this.quietTicks = 0;
    this.chokeTicksLeft = 0;
    this.shared.audio.heard = false;
    this.framesToTick = this.context.tickFrames;
    this.shared.update(true, false);
    this.output.clear();
  }

  private chokeEffect(): void {
    // A second message must not prolong the gap: hosts send one on every channel.
    if (this.isEffect && this.performance.hushed && this.chokeTicksLeft === 0) {
      this.chokeTicksLeft = EFFECT_CHOKE_TICKS;
    }
  }

  private shareControls(): void {
    this.shared.noteHeld = this.isEffect && this.ensemble.anyHeld();
    const { latestControls } = this.performance;
    for (let slot = 0; slot < CONTROL_COUNT; slot++) this.shared.controls[slot] = latestControls[slot];
    const { openStrings } = this.shared;
    for (let index = 0; index < openStrings.length; index++) {
      if (this.quiet || openStrings[index].looking) this.performance.describeKeys(openStrings[index].states);
    }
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
    this.performance.pool.tick();
    this.shareControls();
    if (this.chokeTicksLeft > 0 && --this.chokeTicksLeft === 0) this.shared.restart();
    else this.shared.update(false, this.isEffect ? this.chokeTicksLeft > 0 : this.performance.hushed);
    const { audio } = this.shared;
    const silent = this.output.peak < QUIET_AMPLITUDE && !audio.heard && this.ensemble.countSounding() === 0;
    audio.heard = false;
    this.quietTicks = silent ? this.quietTicks + 1 : 0;
    this.quiet = this.quietTicks >= QUIET_TICKS;
    // Cleared now, so that the block in which a chord wakes the engine has less to do.
    if (this.quiet) this.shared.clear();
    this.output.peak = 0;
    if (this.context.audited) this.audit.afterChange();
  }
}
