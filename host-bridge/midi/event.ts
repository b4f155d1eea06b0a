import type { Observable } from 'rxjs';

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
const KEY_PRESSURE = 0xa0;
export const CONTROL_CHANGE = 0xb0;
export const PROGRAM_CHANGE = 0xc0;
export const CHANNEL_PRESSURE = 0xd0;
export const PITCH_BEND = 0xe0;
export const SYSTEM_EXCLUSIVE = 0xf0;

/** Room for the largest tuning dump, several times over. */
export const MAX_MESSAGE_BYTES = 4096;

export interface MidiEvent {
  /** When it happened, on the audio device's count of frames. */
  frame: number;
  /** One whole message. */
  bytes: Uint8Array;
}

export interface MidiPort {
  name: string;
  /** Completes when the port goes away. */
  events: Observable<MidiEvent>;
}

export function kindOf(bytes: Uint8Array): number {
  return bytes[0] & 0xf0;
}

/** 1 to 16, as a player counts; undefined for a system message. */
export function channelOf(bytes: Uint8Array): number | undefined {
  return kindOf(bytes) === SYSTEM_EXCLUSIVE ? undefined : (bytes[0] & 0x0f) + 1;
}

export function hasKey(bytes: Uint8Array): boolean {
  return kindOf(bytes) <= KEY_PRESSURE;
}

export function startsNote(bytes: Uint8Array): boolean {
  return kindOf(bytes) === NOTE_ON && bytes[2] > 0;
}

/** True for a whole channel or system-exclusive message; false for clock, sensing and broken ones. */
export function isPlayable(bytes: Uint8Array): boolean {
  const isData = (byte: number): boolean => byte < 0x80;
  if (bytes[0] === SYSTEM_EXCLUSIVE) {
    return bytes.length <= MAX_MESSAGE_BYTES && bytes.at(-1) === 0xf7 && bytes.subarray(1, -1).every(isData);
  }
  const kind = kindOf(bytes);
  const length = kind === PROGRAM_CHANGE || kind === CHANNEL_PRESSURE ? 2 : 3;
  return (
    kind >= NOTE_OFF && kind < SYSTEM_EXCLUSIVE && bytes.length === length && bytes.subarray(1).every(isData)
  );
}

/** Undefined if the key leaves MIDI's range. */
export function transposed(event: MidiEvent, semitones: number): MidiEvent | undefined {
  if (semitones === 0 || !hasKey(event.bytes)) return event;
  const [status, key, value] = event.bytes;
  const moved = key + semitones;
  return moved < 0 || moved > 127 ? undefined : { ...event, bytes: Uint8Array.of(status, moved, value) };
}
