import type { Channel } from './channel.js';
import { Controller, NO_KEY } from './controllers.js';
import type { Master } from './master.js';
import type { Note } from './note.js';
import type { Pool } from './pool.js';

/** Turns keys going down and up into strikes, slides and releases, by the channel's voice mode. */
export class Keyboard {
  private notesStarted = 0;

  constructor(
    private readonly pool: Pool,
    private readonly master: Master,
  ) {}

  noteOn(channel: Channel, key: number, velocity: number): void {
    if (!this.isMapped(key)) return;
    channel.keys.press(key, velocity, this.isSoundingDown(channel, key));
    this.sound(channel, key);
  }

  noteOff(channel: Channel, key: number, velocity: number): void {
    const wasNewest = channel.keys.newest === key;
    if (!channel.keys.lift(key)) return;
    const earlierKey = channel.keys.newest;
    const isSingleLine = channel.mode !== 'poly' || channel.isOn(Controller.legato);
    if (isSingleLine && wasNewest && this.isMapped(earlierKey) && !this.isSoundingDown(channel, earlierKey)) {
      this.sound(channel, earlierKey);
    }
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      if (note.key === key && note.channel === channel && note.keyDown && note.playing)
        note.liftKey(velocity);
    }
  }

  keyPressure(source: Channel, key: number, value: number): void {
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      if (note.key !== key || !note.channel.hears(source) || !note.followsChannel || !note.playing) continue;
      note.keyPressure = value;
      note.update();
    }
  }

  /** As if every key came up: the pedals keep what they hold. */
  allNotesOff(channel: Channel): void {
    channel.keys.clear();
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      if (note.channel === channel && note.keyDown && note.playing) note.liftKey(0);
    }
  }

  allSoundOff(channel: Channel): void {
    channel.keys.clear();
    this.fadeOutExcept(channel, undefined);
  }

  private sound(channel: Channel, key: number): void {
    // A zone is one keyboard, so portamento starts from the last key on any of its channels.
    const zone = channel.manager ?? channel;
    let fromKey = channel.isOn(Controller.portamento) ? zone.lastKey : NO_KEY;
    let note: Note | undefined;
    if (channel.portamentoSource !== NO_KEY) {
      fromKey = channel.portamentoSource;
      note = this.pool.held(channel, fromKey);
    }
    if (note === undefined && (channel.mode === 'legato' || channel.isOn(Controller.legato))) {
      note = this.pool.newestKeyDown(channel);
    }
    channel.portamentoSource = NO_KEY;
    zone.lastKey = key;

    if (note !== undefined && note.key !== key) {
      note.slide(key, fromKey !== NO_KEY);
    } else {
      note = this.pool.ringing(channel, key);
      if (channel.mode !== 'poly') this.fadeOutExcept(channel, note);
      if (note?.keyDown || fromKey === key || !this.isMapped(fromKey)) fromKey = NO_KEY;
      if (note !== undefined && fromKey !== NO_KEY) {
        // The ringing string would jump to where the glide starts, so a fresh one replaces it.
        note.fadeOut();
        note = undefined;
      }
      note ??= this.pool.allocate();
      note.strike(channel, key, fromKey);
    }
    note.order = ++this.notesStarted;
  }

  private fadeOutExcept(channel: Channel, spared: Note | undefined): void {
    const notes = this.pool.notes;
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      if (note !== spared && note.channel === channel && note.playing) note.fadeOut();
    }
  }

  private isMapped(key: number): boolean {
    return key !== NO_KEY && this.master.keyHertz[key] > 0;
  }

  private isSoundingDown(channel: Channel, key: number): boolean {
    return this.pool.held(channel, key)?.keyDown === true;
  }
}
