import type { Engine } from '../../engine/engine.js';
import { MACRO_AT_REST } from '../../engine/instrument/macros.js';
import { CHANNEL_COUNT, Controller } from '../../engine/voices/controllers.js';
import { Parameter } from '../../engine/voices/parameters.js';
import { CONTROL_CHANGE } from '../../host-bridge/midi/event.js';
import { Setting } from './lane.js';

const NO_PARAMETER = 127;
const MPE_BEND_RANGE_CENTS = 4800;
/** Hosts hold parameters in single precision. Rounding gives back the number that was typed. */
const MACRO_STEPS = 1e6;

/**
 * Passes the host's parameters to an engine. Each acts only when it moves, so that MIDI can set the same
 * things in between.
 */
export class SettingsFollower {
  /** The values last acted on. */
  readonly applied: Float32Array;
  private readonly presetBendRangeCents: number;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Float32Array,
    presetBendRangeSemitones: number,
  ) {
    this.applied = new Float32Array(settings.length);
    this.presetBendRangeCents = Math.round(100 * presetBendRangeSemitones);
    this.afterReset();
  }

  afterReset(): void {
    for (let macro = 0; macro < this.engine.macros.length; macro++) this.applied[macro] = MACRO_AT_REST;
    this.afterSystemReset();
  }

  /** A General MIDI reset leaves the macros alone. */
  afterSystemReset(): void {
    this.applied[Setting.bendRange] = 0;
    this.applied[Setting.mpe] = 0;
  }

  /** Returns whether anything moved. */
  follow(): boolean {
    const { settings, applied, engine } = this;
    let moved = false;
    for (let macro = 0; macro < engine.macros.length; macro++) {
      if (settings[macro] === applied[macro]) continue;
      engine.macros[macro] = Math.round(settings[macro] * MACRO_STEPS) / MACRO_STEPS;
      applied[macro] = settings[macro];
      moved = true;
    }
    const mpe = settings[Setting.mpe] | 0;
    const semitones = settings[Setting.bendRange] | 0;
    const mpeMoved = mpe !== applied[Setting.mpe];
    const bendMoved = semitones !== applied[Setting.bendRange];
    if (mpeMoved) this.send(0, Parameter.mpeConfiguration, mpe * (CHANNEL_COUNT - 1), 0);
    if (bendMoved || (mpeMoved && semitones > 0)) this.sendBendRange(semitones, mpe === 1);
    applied[Setting.mpe] = mpe;
    applied[Setting.bendRange] = semitones;
    return moved || mpeMoved || bendMoved;
  }

  /** Under MPE it is the range of each note's own bend, and the zone's wheel keeps its own. */
  private sendBendRange(semitones: number, mpe: boolean): void {
    const usualCents = mpe ? MPE_BEND_RANGE_CENTS : this.presetBendRangeCents;
    const cents = semitones > 0 ? 100 * semitones : usualCents;
    for (let channel = mpe ? 1 : 0; channel < CHANNEL_COUNT; channel++) {
      this.send(channel, Parameter.bendRange, (cents / 100) | 0, cents % 100);
    }
  }

  private send(channel: number, parameter: number, coarse: number, fine: number): void {
    const status = CONTROL_CHANGE | channel;
    this.engine.message(status, Controller.registered, 0);
    this.engine.message(status, Controller.registeredFine, parameter);
    this.engine.message(status, Controller.dataEntry, coarse);
    if (fine > 0) this.engine.message(status, Controller.dataEntryFine, fine);
    this.engine.message(status, Controller.registered, NO_PARAMETER);
    this.engine.message(status, Controller.registeredFine, NO_PARAMETER);
  }
}
