import { type Channel, ChannelSlot } from './channel.js';
import {
  CHANNEL_COUNT,
  CONTROLLER_COUNT,
  Controller,
  coarsePart,
  NO_KEY,
  RESETTABLE_CONTROLLERS,
  restingValue,
  WIDE_CENTRE,
} from './controllers.js';
import { type Master, MasterSlot } from './master.js';
import { enterData, isDataEntry, Parameter, selectedParameter } from './parameters.js';
import type { Pool } from './pool.js';
import { Control } from './voice.js';

/** Carries controllers, the wheel and channel pressure to the channels and notes they apply to. */
export class ChannelControls {
  constructor(
    private readonly latest: Float64Array,
    private readonly channels: readonly Channel[],
    private readonly pool: Pool,
    private readonly master: Master,
  ) {}

  /** Call once the channels and the master are reset. */
  reset(): void {
    const latest = this.latest;
    latest.fill(0);
    for (let slot = 0; slot < CONTROLLER_COUNT; slot++) latest[slot] = this.channels[0].state[slot];
    latest[Control.releaseVelocity] = 0.5;
    latest[Control.damping] = 1;
    latest[Control.glideSeconds] = -1;
    this.master.writeMix(latest);
  }

  controller(source: Channel, controller: number, value: number): void {
    // A manager's controller is copied to its members, except for timbre, which adds to theirs, and for
    // the selection of a parameter, which each channel makes for itself.
    const selects = controller >= Controller.nonRegisteredFine && controller <= Controller.registered;
    const staysOnChannel = selects || isDataEntry(controller) || controller === Controller.timbre;
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      const channel = this.channels[index];
      if (staysOnChannel ? channel === source : channel.hears(source))
        this.set(channel, source, controller, value);
    }
    if (selects) source.state[ChannelSlot.nonRegistered] = controller <= Controller.nonRegistered ? 1 : 0;
    if (controller === Controller.portamentoSource) source.portamentoSource = value;
    if (isDataEntry(controller)) this.dataEntry(source, controller, value);

    const coarse = coarsePart(controller);
    this.latest[controller] = source.state[controller];
    this.latest[coarse] = source.state[coarse];
    if (controller === Controller.sustain) this.latest[Control.damping] = source.state[ChannelSlot.damping];
    this.master.writeMix(this.latest);
    this.pool.update(source);
  }

  /** `value` has 14 bits. */
  wheel(channel: Channel, value: number): void {
    channel.state[ChannelSlot.wheel] = (value - WIDE_CENTRE) / WIDE_CENTRE;
    channel.updateBend();
    this.writeLatestBend(channel);
    this.pool.update(channel);
  }

  pressure(channel: Channel, value: number): void {
    channel.state[ChannelSlot.pressure] = value / 127;
    this.latest[Control.pressure] = value / 127;
    this.pool.update(channel);
  }

  /** Call after master tuning or master volume changes. */
  followMaster(): void {
    this.writeLatestBend(this.channels[0]);
    this.master.writeMix(this.latest);
    this.pool.updateAll();
  }

  /** Leaves volume, pan, the sound controllers and the values of parameters alone, as RP-015 asks. */
  resetControllers(channel: Channel): void {
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      if (notes[index].channel === channel) notes[index].keyPressure = 0;
    }
    for (let index = 0; index < RESETTABLE_CONTROLLERS.length; index++) {
      const controller = RESETTABLE_CONTROLLERS[index];
      // These belong to the whole zone, so a member goes back to its manager's value.
      this.controller(channel, controller, channel.manager?.sent(controller) ?? restingValue(controller));
    }
    channel.deselectParameter();
    channel.portamentoSource = NO_KEY;
    this.wheel(channel, WIDE_CENTRE);
    this.pressure(channel, 0);
  }

  /** Gives a channel that has just joined a zone the volume, pan and other settings of its manager. */
  inheritFromManager(member: Channel): void {
    const manager = member.manager;
    if (manager === undefined) return;
    for (let slot = 0; slot < CONTROLLER_COUNT; slot++) {
      member.state[slot] = manager.state[slot];
      member.state[ChannelSlot.sent + slot] = manager.sent(slot);
    }
    member.state[ChannelSlot.portamentoSeconds] = manager.state[ChannelSlot.portamentoSeconds];
    member.setController(Controller.timbre, restingValue(Controller.timbre));
    member.setController(Controller.sustain, manager.sent(Controller.sustain));
    member.deselectParameter();
  }

  private set(channel: Channel, source: Channel, controller: number, value: number): void {
    const catches = controller === Controller.sostenuto && value >= 64 && !channel.isOn(controller);
    const coarse = coarsePart(controller);
    channel.setController(controller, value);
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      if (note.channel !== channel || !note.playing) continue;
      if (catches && note.keyDown) note.heldBySostenuto = true;
      if (channel === source && !note.followsChannel) continue;
      note.voice.controls[controller] = channel.state[controller];
      note.voice.controls[coarse] = channel.state[coarse];
    }
  }

  private dataEntry(source: Channel, controller: number, value: number): void {
    const parameter = selectedParameter(source);
    enterData(source, parameter, controller, value);
    this.writeLatestBend(source);
    if (parameter !== Parameter.bendRange || source.manager === undefined) return;
    // The members of a zone share one bend range.
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      const channel = this.channels[index];
      if (channel.manager !== source.manager) continue;
      channel.state[ChannelSlot.bendRangeCents] = source.bendRangeCents;
      channel.updateBend();
    }
    this.pool.update(source.manager);
  }

  /** A member channel bends one note, which is no business of a shared part. */
  private writeLatestBend(channel: Channel): void {
    const master = this.master.state;
    this.latest[Control.bendSemitones] =
      (channel.manager ?? channel).state[ChannelSlot.bendSemitones] +
      master[MasterSlot.fineTuningSemitones] +
      master[MasterSlot.coarseTuningSemitones];
  }
}
