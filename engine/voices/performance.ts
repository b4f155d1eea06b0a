import { CHANNEL_STATE_LENGTH, Channel, ChannelSlot, ModeRequest } from './channel.js';
import { ChannelControls } from './channel-controls.js';
import { CHANNEL_COUNT, Controller } from './controllers.js';
import type { KeyStates } from './key-states.js';
import { Keyboard } from './keyboard.js';
import { MASTER_STATE_LENGTH, Master } from './master.js';
import { MidiTuning } from './midi-tuning.js';
import { Note } from './note.js';
import { Parameter, selectedParameter } from './parameters.js';
import { Pool } from './pool.js';
import { isSystemReset, isWholeSysex, readMasterSetting } from './system-exclusive.js';
import { CONTROL_COUNT, Control, type Voice, type VoiceMode } from './voice.js';
import { ZONES_STATE_LENGTH, Zones } from './zones.js';

export interface PerformanceSettings {
  mode: VoiceMode;
  polyphony: number;
  bendRangeSemitones: number;
  /** Start with an MPE lower zone of 15 member channels. */
  mpe: boolean;
  /** The pitch of each of the 128 keys; 0 leaves a key silent. Equal temperament by default. */
  tuningHertz?: Float64Array;
}

const Status = {
  noteOff: 0x80,
  noteOn: 0x90,
  keyPressure: 0xa0,
  controller: 0xb0,
  channelPressure: 0xd0,
  pitchBend: 0xe0,
} as const;

/** Slot 0 of saved state. Change it with the layout. */
const STATE_VERSION = 1;
const LATEST_START = 1;
const MASTER_START = LATEST_START + CONTROL_COUNT;
const ZONES_START = MASTER_START + MASTER_STATE_LENGTH;
const CHANNELS_START = ZONES_START + ZONES_STATE_LENGTH;
export const PERFORMANCE_STATE_LENGTH = CHANNELS_START + CHANNEL_COUNT * CHANNEL_STATE_LENGTH;

/**
 * What MIDI messages mean to a set of voices. Every method may run on the audio thread: none allocates
 * or throws, and a malformed message is ignored.
 */
export class Performance {
  /** The last value of each control on any channel, for parts that all notes share. */
  readonly latestControls: Float64Array;
  readonly pool: Pool;
  /** All but the notes. The parts below keep their settings in views of it. */
  private readonly state = new Float64Array(PERFORMANCE_STATE_LENGTH);
  private readonly channels: readonly Channel[];
  private readonly master: Master;
  private readonly zones: Zones;
  private readonly keyboard: Keyboard;
  private readonly controls: ChannelControls;
  private readonly tuning: MidiTuning;
  private readonly startsWithMpe: boolean;
  private allSoundIsOff = false;

  /** Give `polyphony + SPARE_VOICES` voices. */
  constructor(voices: readonly Voice[], settings: PerformanceSettings) {
    const view = (start: number, length: number): Float64Array => this.state.subarray(start, start + length);
    const bendRangeCents = Math.round(100 * settings.bendRangeSemitones);
    this.state[0] = STATE_VERSION;
    this.startsWithMpe = settings.mpe;
    this.latestControls = view(LATEST_START, CONTROL_COUNT);
    this.master = new Master(view(MASTER_START, MASTER_STATE_LENGTH), settings.tuningHertz);
    this.channels = Array.from({ length: CHANNEL_COUNT }, (_, index: number): Channel => {
      const state = view(CHANNELS_START + index * CHANNEL_STATE_LENGTH, CHANNEL_STATE_LENGTH);
      return new Channel(index, state, settings.mode, bendRangeCents);
    });
    this.zones = new Zones(view(ZONES_START, ZONES_STATE_LENGTH), this.channels);
    const notes = voices.map((voice: Voice): Note => new Note(voice, this.channels[0], this.master));
    this.pool = new Pool(notes, Math.min(settings.polyphony, voices.length));
    this.keyboard = new Keyboard(this.pool, this.master);
    this.controls = new ChannelControls(this.latestControls, this.channels, this.pool, this.master);
    this.tuning = new MidiTuning(this.channels, notes, this.master);
    this.powerOn();
  }

  /** True from an All Sound Off or system reset that left no note playing, until the next note-on. */
  get hushed(): boolean {
    return this.allSoundIsOff;
  }

  message(status: number, data1: number, data2: number): void {
    if ((status & 0xff) !== status || (data1 & 0x7f) !== data1) return;
    const kind = status & 0xf0;
    if (kind !== Status.channelPressure && (data2 & 0x7f) !== data2) return;
    const channel = this.channels[status & 0x0f];
    if (kind === Status.noteOn && data2 > 0) this.noteOn(channel, data1, data2);
    else if (kind === Status.noteOn || kind === Status.noteOff) this.keyboard.noteOff(channel, data1, data2);
    else if (kind === Status.controller) this.controller(channel, data1, data2);
    else if (kind === Status.pitchBend) this.controls.wheel(channel, (data2 << 7) | data1);
    else if (kind === Status.channelPressure) this.controls.pressure(channel, data1);
    else if (kind === Status.keyPressure) this.keyboard.keyPressure(channel, data1, data2);
  }

  /** The first `length` bytes are one whole message, F0 to F7. */
  sysex(bytes: Uint8Array, length: number): void {
    if (!isWholeSysex(bytes, length)) return;
    if (isSystemReset(bytes, length)) {
      for (let index = 0; index < CHANNEL_COUNT; index++) this.keyboard.allSoundOff(this.channels[index]);
      this.powerOn();
      this.allSoundIsOff = true;
    } else if (readMasterSetting(bytes, length, this.master.state)) {
      this.controls.followMaster();
    } else {
      this.tuning.read(bytes, length);
    }
  }

  describeKeys(states: KeyStates): void {
    states.read(this.pool.notes, this.master.keyHertz, this.latestControls);
  }

  /** Silences every voice at once and returns to the state after construction. */
  reset(): void {
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) notes[index].voice.silence();
    this.powerOn();
    this.allSoundIsOff = false;
  }

  /** Fills the first `PERFORMANCE_STATE_LENGTH` slots with what messages have set, but no notes. */
  saveState(target: Float64Array): void {
    target.set(this.state);
  }

  /** Takes what `saveState` wrote, under any settings. An array that it never filled is ignored. */
  loadState(source: Float64Array): void {
    if (source.length < PERFORMANCE_STATE_LENGTH || source[0] !== STATE_VERSION) return;
    for (let slot = 0; slot < PERFORMANCE_STATE_LENGTH; slot++) if (!Number.isFinite(source[slot])) return;
    for (let slot = 0; slot < PERFORMANCE_STATE_LENGTH; slot++) this.state[slot] = source[slot];
    this.master.updateKeys();
    this.zones.linkChannels();
    for (let index = 0; index < CHANNEL_COUNT; index++) this.channels[index].updateBend();
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      if (!note.playing) continue;
      if (note.followsChannel) note.copyControllers();
      note.retune();
    }
  }

  private powerOn(): void {
    this.master.reset();
    for (let index = 0; index < CHANNEL_COUNT; index++) this.channels[index].reset();
    this.zones.reset(this.startsWithMpe);
    this.controls.reset();
  }

  private noteOn(channel: Channel, key: number, velocity: number): void {
    this.allSoundIsOff = false;
    this.latestControls[Control.velocity] = velocity / 127;
    this.keyboard.noteOn(channel, key, velocity);
  }

  private controller(channel: Channel, controller: number, value: number): void {
    if (controller >= Controller.allSoundOff) this.channelMode(channel, controller);
    else if (
      controller === Controller.dataEntry &&
      selectedParameter(channel) === Parameter.mpeConfiguration
    ) {
      this.configureZone(channel, value);
    } else this.controls.controller(channel, controller, value);
  }

  private channelMode(source: Channel, controller: number): void {
    if (controller === Controller.localControl) return;
    // MPE sends mono and poly to one member channel and means the whole zone.
    const setsMode = controller === Controller.monoOn || controller === Controller.polyOn;
    const addressed = setsMode ? (source.manager ?? source) : source;
    if (controller === Controller.resetControllers) this.controls.resetControllers(source);
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      const channel = this.channels[index];
      if (!channel.hears(addressed)) continue;
      if (controller === Controller.allSoundOff) this.keyboard.allSoundOff(channel);
      else if (controller !== Controller.resetControllers) this.keyboard.allNotesOff(channel);
      else if (channel !== source) this.controls.resetControllers(channel);
      if (setsMode) {
        channel.state[ChannelSlot.modeRequest] =
          controller === Controller.monoOn ? ModeRequest.mono : ModeRequest.poly;
      }
    }
    if (controller === Controller.allSoundOff && this.pool.playingCount === 0) this.allSoundIsOff = true;
  }

  /** A channel that enters or leaves a zone drops its notes and controllers, so that nothing hangs. */
  private configureZone(manager: Channel, members: number): void {
    const changedBits = this.zones.configure(manager, members);
    // The manager goes first, because its members copy it.
    const upwards = manager.index === 0;
    for (let step = 0; step < CHANNEL_COUNT; step++) {
      const channel = this.channels[upwards ? step : CHANNEL_COUNT - 1 - step];
      if (((changedBits >> channel.index) & 1) === 0) continue;
      this.keyboard.allSoundOff(channel);
      this.controls.resetControllers(channel);
      this.controls.inheritFromManager(channel);
    }
    // The sender may follow with another size and no new selection.
    manager.setController(Controller.registered, 0);
    manager.setController(Controller.registeredFine, Parameter.mpeConfiguration);
    this.pool.updateAll();
  }
}
