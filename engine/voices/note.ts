import { type Channel, ChannelSlot } from './channel.js';
import { CONTROLLER_COUNT, Controller, NO_KEY } from './controllers.js';
import { type Master, MasterSlot } from './master.js';
import { Control, type Voice } from './voice.js';

/** About 80 ms, in which a bow speaks. */
const ATTACK_TICKS = 60;

/** One voice and the note it plays. Turns the state of the note's channel into the voice's controls. */
export class Note {
  key = NO_KEY;
  keyDown = false;
  heldBySostenuto = false;
  /** `Voice.release` has been called since the last strike. */
  released = false;
  /** Higher for a later note. */
  order = 0;
  /** Control updates left until the loudness of the latest attack is known. */
  attackTicks = 0;
  /** Polyphonic aftertouch, 0 to 127. */
  keyPressure = 0;
  /** What the note last took from its own channel; an MPE note keeps these once its key is up. */
  channelBendSemitones = 0;
  private channelPressure = 0;
  private channelTimbre = 0.5;
  private retuningSemitones = 0;
  private fading = false;

  constructor(
    readonly voice: Voice,
    public channel: Channel,
    private readonly master: Master,
  ) {}

  /** Sounding, and not on its way out. */
  get playing(): boolean {
    return !this.fading && this.voice.sounding;
  }

  /** A member channel is free for another note once the key is up, and its messages are then for that one. */
  get followsChannel(): boolean {
    return this.keyDown || this.channel.manager === undefined;
  }

  /** Starts the note, gliding from `fromKey` unless that is `NO_KEY`. */
  strike(channel: Channel, key: number, fromKey: number): void {
    // Sostenuto keeps its hold on a string that is struck again.
    if (!this.playing) this.heldBySostenuto = false;
    this.channel = channel;
    this.fading = false;
    this.released = false;
    this.attackTicks = ATTACK_TICKS;
    this.copyControllers();
    const glides = fromKey !== NO_KEY;
    this.takeKey(key, glides);
    this.writePitch(glides ? fromKey : key);
    this.voice.strike();
    if (glides && this.voice.sounding) {
      this.writePitch(key);
      this.voice.slide();
    }
  }

  slide(key: number, portamento: boolean): void {
    this.heldBySostenuto = false;
    this.takeKey(key, portamento);
    this.writePitch(key);
    this.voice.slide();
  }

  /** A release velocity of 0 is what keyboards without the sensor send, so it counts as the middle. */
  liftKey(velocity: number): void {
    this.keyDown = false;
    if (velocity > 0) {
      this.voice.controls[Control.releaseVelocity] =
        velocity <= 64 ? velocity / 128 : 0.5 + (velocity - 64) / 126;
    }
    this.update();
  }

  copyControllers(): void {
    for (let controller = 0; controller < CONTROLLER_COUNT; controller++) {
      this.voice.controls[controller] = this.channel.state[controller];
    }
  }

  fadeOut(): void {
    this.fading = true;
    this.voice.fadeOut();
  }

  /** Bends the note to its key's present tuning. */
  retune(): void {
    const keyRatio = this.master.keyHertz[this.key] / this.voice.controls[Control.pitchHertz];
    const offsetSemitones = this.channel.state[ChannelSlot.octaveTuning + (this.key % 12)];
    if (keyRatio > 0) this.retuningSemitones = 12 * Math.log2(keyRatio) + offsetSemitones;
    this.update();
  }

  /** Writes every control that messages add up to, and releases the voice if nothing holds it any more. */
  update(): void {
    const controls = this.voice.controls;
    const { state, manager } = this.channel;
    if (this.followsChannel) {
      this.channelBendSemitones = state[ChannelSlot.bendSemitones];
      this.channelPressure = state[ChannelSlot.pressure];
      this.channelTimbre = state[Controller.timbre];
    }
    let bendSemitones = this.channelBendSemitones + this.retuningSemitones;
    let pressure = Math.max(this.channelPressure, this.keyPressure / 127);
    let timbre = this.channelTimbre;
    if (manager !== undefined) {
      bendSemitones += manager.state[ChannelSlot.bendSemitones];
      pressure = Math.max(pressure, manager.state[ChannelSlot.pressure]);
      timbre = Math.max(0, Math.min(1, timbre + (manager.state[Controller.timbre] - 0.5)));
    }
    const master = this.master.state;
    controls[Control.bendSemitones] =
      bendSemitones + master[MasterSlot.fineTuningSemitones] + master[MasterSlot.coarseTuningSemitones];
    controls[Control.pressure] = pressure;
    controls[Controller.timbre] = timbre;
    this.master.writeMix(controls);

    if (!this.channel.isOn(Controller.sostenuto)) this.heldBySostenuto = false;
    const held = this.keyDown || this.heldBySostenuto;
    controls[Control.damping] = held ? 0 : state[ChannelSlot.damping];
    if (!held && !this.released && !this.channel.isOn(Controller.sustain)) {
      this.released = true;
      this.voice.release();
    }
  }

  private takeKey(key: number, portamento: boolean): void {
    const controls = this.voice.controls;
    this.key = key;
    this.keyDown = true;
    this.keyPressure = 0;
    this.retuningSemitones = 0;
    controls[Control.velocity] = this.channel.keys.velocities[key] / 127;
    controls[Control.releaseVelocity] = 0.5;
    controls[Control.glideSeconds] = portamento ? this.channel.state[ChannelSlot.portamentoSeconds] : -1;
    this.update();
  }

  private writePitch(key: number): void {
    const offsetSemitones = this.channel.state[ChannelSlot.octaveTuning + (key % 12)];
    this.voice.controls[Control.pitchHertz] = this.master.keyHertz[key] * 2 ** (offsetSemitones / 12);
  }
}
