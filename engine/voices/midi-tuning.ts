import { type Channel, ChannelSlot } from './channel.js';
import { CHANNEL_COUNT, KEY_COUNT, WIDE_CENTRE } from './controllers.js';
import { type Master, MasterSlot } from './master.js';
import type { Note } from './note.js';
import { NON_REAL_TIME, REAL_TIME } from './system-exclusive.js';

const TUNING_STANDARD = 0x08;
const Form = {
  bulkDump: 1,
  singleNotes: 2,
  bulkDumpWithBank: 4,
  octaveDump: 5,
  wideOctaveDump: 6,
  singleNotesWithBank: 7,
  octave: 8,
  wideOctave: 9,
} as const;

/** Where a form's own bytes begin: after F0, the kind, the device, 08 and the form. */
const BODY = 5;
const NAME_LENGTH = 16;
const ALL_CHANNELS = 0xffff;
const NO_CHANGE = 0x1fffff;

/**
 * Reads MIDI Tuning Standard messages. There is one tuning, so bank and program numbers are skipped.
 * So are the checksums of dumps, on which senders have never agreed.
 */
export class MidiTuning {
  /** Whether the message being read moves sounding notes. */
  private realTime = false;

  constructor(
    private readonly channels: readonly Channel[],
    private readonly notes: readonly Note[],
    private readonly master: Master,
  ) {}

  /** Takes any whole system exclusive message, and ignores those of other kinds. */
  read(bytes: Uint8Array, length: number): void {
    if (length <= BODY || bytes[3] !== TUNING_STANDARD) return;
    if (bytes[1] !== REAL_TIME && bytes[1] !== NON_REAL_TIME) return;
    this.realTime = bytes[1] === REAL_TIME;
    const end = length - 1;
    const form = bytes[4];
    if (form === Form.bulkDump) this.readDump(bytes, BODY + 1 + NAME_LENGTH, end);
    else if (form === Form.bulkDumpWithBank) this.readDump(bytes, BODY + 2 + NAME_LENGTH, end);
    else if (form === Form.singleNotes) this.readSingleNotes(bytes, BODY + 1, end);
    else if (form === Form.singleNotesWithBank) this.readSingleNotes(bytes, BODY + 2, end);
    else if (form === Form.octaveDump || form === Form.wideOctaveDump) {
      this.readOctave(bytes, BODY + 2 + NAME_LENGTH, end, form === Form.wideOctaveDump, ALL_CHANNELS);
    } else if ((form === Form.octave || form === Form.wideOctave) && end > BODY + 3) {
      const channelBits = (bytes[BODY] << 14) | (bytes[BODY + 1] << 7) | bytes[BODY + 2];
      this.readOctave(bytes, BODY + 3, end, form === Form.wideOctave, channelBits);
    }
  }

  private readDump(bytes: Uint8Array, start: number, end: number): void {
    if (start + 3 * KEY_COUNT > end) return;
    for (let key = 0; key < KEY_COUNT; key++) this.readKey(key, bytes, start + 3 * key);
  }

  private readSingleNotes(bytes: Uint8Array, countAt: number, end: number): void {
    if (countAt >= end) return;
    const count = Math.min(bytes[countAt], (end - countAt - 1) >> 2);
    for (let change = 0; change < count; change++) {
      const start = countAt + 1 + 4 * change;
      this.readKey(bytes[start], bytes, start + 1);
    }
  }

  /** A pitch is an equal-tempered key and 14 bits of the semitone above it. */
  private readKey(key: number, bytes: Uint8Array, start: number): void {
    const pitch = (bytes[start] << 14) | (bytes[start + 1] << 7) | bytes[start + 2];
    if (pitch === NO_CHANGE) return;
    const hertz = 440 * 2 ** ((pitch / 16384 - 69) / 12);
    this.master.state[MasterSlot.retunedHertz + key] = hertz;
    this.master.keyHertz[key] = hertz;
    if (!this.realTime) return;
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (note.key === key && note.playing) note.retune();
    }
  }

  private readOctave(
    bytes: Uint8Array,
    start: number,
    end: number,
    wide: boolean,
    channelBits: number,
  ): void {
    if (start + (wide ? 24 : 12) > end) return;
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      const channel = this.channels[index];
      if (!isAddressed(channel, channelBits)) continue;
      for (let pitchClass = 0; pitchClass < 12; pitchClass++) {
        const at = start + (wide ? 2 * pitchClass : pitchClass);
        channel.state[ChannelSlot.octaveTuning + pitchClass] = wide
          ? (((bytes[at] << 7) | bytes[at + 1]) - WIDE_CENTRE) / WIDE_CENTRE
          : (bytes[at] - 64) / 100;
      }
    }
    if (!this.realTime) return;
    for (let index = 0; index < this.notes.length; index++) {
      const note = this.notes[index];
      if (note.playing && isAddressed(note.channel, channelBits)) note.retune();
    }
  }
}

/** Naming a zone's manager names its members too. */
function isAddressed(channel: Channel, channelBits: number): boolean {
  return (((channelBits >> channel.index) | (channelBits >> (channel.manager ?? channel).index)) & 1) === 1;
}
