import { DEFAULT_MICROSECONDS_PER_BEAT } from './midi-timing.js';
import { isChannelMessage, META, META_END_OF_TRACK, META_TEMPO, SYSEX_START } from './midi-track.js';
import type { Sequence } from './sequence.js';

/** At the default tempo a tick is then one sample at 48 kHz. */
const TICKS_PER_BEAT = 24_000;
const TICKS_PER_SECOND = (TICKS_PER_BEAT * 1e6) / DEFAULT_MICROSECONDS_PER_BEAT;
const LONGEST_DELTA_TICKS = 0x0fffffff;
const EMPTY_TEXT = [META, 0x01, 0];

function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >>> 7; rest > 0; rest >>>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

function bigEndian(value: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntBE(value, 0, length);
  return bytes;
}

/** A type 0 Standard MIDI File. Clock and other system messages have no place in one and are left out. */
export function encodeMidiFile({ messages, endSeconds }: Sequence): Uint8Array {
  const track: number[] = [];
  let tick = 0;
  const add = (seconds: number, event: Iterable<number>): void => {
    let delta = Math.max(0, Math.round(seconds * TICKS_PER_SECOND) - tick);
    tick += delta;
    for (; delta > LONGEST_DELTA_TICKS; delta -= LONGEST_DELTA_TICKS) {
      track.push(...variableLength(LONGEST_DELTA_TICKS), ...EMPTY_TEXT);
    }
    track.push(...variableLength(delta));
    for (const byte of event) track.push(byte);
  };
  add(0, [META, META_TEMPO, 3, ...bigEndian(DEFAULT_MICROSECONDS_PER_BEAT, 3)]);
  for (const { seconds, bytes } of messages.toSorted((a, b) => a.seconds - b.seconds)) {
    if (isChannelMessage(bytes)) add(seconds, bytes);
    else if (bytes[0] === SYSEX_START) {
      add(seconds, [SYSEX_START, ...variableLength(bytes.length - 1), ...bytes.subarray(1)]);
    }
  }
  add(endSeconds, [META, META_END_OF_TRACK, 0]);
  const [format, trackCount] = [0, 1];
  return Buffer.concat([
    Buffer.from('MThd'),
    bigEndian(6, 4),
    ...[format, trackCount, TICKS_PER_BEAT].map((field) => bigEndian(field, 2)),
    Buffer.from('MTrk'),
    bigEndian(track.length, 4),
    Buffer.from(track),
  ]);
}
