import { type Channel, ChannelSlot } from './channel.js';
import type { Note } from './note.js';
import { chooseQuietest, chooseVictim } from './stealing.js';

/** A released MPE note that was bent further than this from the new one is no longer the same string. */
const SAME_STRING_SEMITONES = 0.5;

/** Finds the voice for a note. */
export class Pool {
  /** The polyphony, or less while a host holds it down. */
  limit: number;
  /** Notes that were faded out to keep under a lowered limit. */
  shedCount = 0;

  constructor(
    readonly notes: readonly Note[],
    private readonly polyphony: number,
  ) {
    this.limit = polyphony;
  }

  get playingCount(): number {
    let count = 0;
    for (let index = 0; index < this.notes.length; index++) if (this.notes[index].playing) count++;
    return count;
  }

  /** Playing, and held by a key or a pedal. */
  get heldCount(): number {
    let count = 0;
    for (let index = 0; index < this.notes.length; index++) {
      if (!this.notes[index].released && this.notes[index].playing) count++;
    }
    return count;
  }

  /** Kept from 1 to the polyphony. */
  setLimit(count: number): void {
    this.limit = Math.max(1, Math.min(count, this.polyphony));
    this.shedTo(this.limit);
  }

  tick(): void {
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (note.attackTicks > 0) note.attackTicks--;
    }
  }

  /** A silent voice, found at once. At full polyphony another note fades out to make room. */
  allocate(): Note {
    if (this.playingCount >= this.polyphony) chooseVictim(this.notes)?.fadeOut();
    else this.shedTo(this.limit - 1);
    let quietest = this.notes[0];
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (!note.voice.sounding) return note;
      if (!note.playing && (quietest.playing || note.voice.loudness < quietest.voice.loudness))
        quietest = note;
    }
    quietest.voice.silence();
    return quietest;
  }

  /** The note of this key that a key or pedal still holds, the one under a finger first. */
  held(channel: Channel, key: number): Note | undefined {
    let found: Note | undefined;
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (note.key !== key || note.channel !== channel || note.released || !note.playing) continue;
      if (note.keyDown) return note;
      found = note;
    }
    return found;
  }

  newestKeyDown(channel: Channel): Note | undefined {
    let newest: Note | undefined;
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (!note.keyDown || note.channel !== channel || !note.playing) continue;
      if (newest === undefined || note.order > newest.order) newest = note;
    }
    return newest;
  }

  /** The string that this key strikes again. MPE moves a repeated key from one member channel to the next. */
  ringing(channel: Channel, key: number): Note | undefined {
    let found: Note | undefined;
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (note.key !== key || !note.playing) continue;
      if (note.followsChannel) {
        if (note.channel === channel) return note;
      } else if (note.channel.manager === channel.manager) {
        const distanceSemitones = Math.abs(
          note.channelBendSemitones - channel.state[ChannelSlot.bendSemitones],
        );
        if (distanceSemitones < SAME_STRING_SEMITONES) found = note;
      }
    }
    return found;
  }

  updateAll(): void {
    for (let index = 0; index < this.notes.length; index++) {
      if (this.notes[index].playing) this.notes[index].update();
    }
  }

  /** Updates the notes to which a message on `source` applies. */
  update(source: Channel): void {
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (note.channel.hears(source) && note.playing) note.update();
    }
  }

  private shedTo(count: number): void {
    for (let playing = this.playingCount; playing > count; playing--) {
      chooseQuietest(this.notes)?.fadeOut();
      this.shedCount++;
    }
  }
}
