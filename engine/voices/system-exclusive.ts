import { WIDE_CENTRE } from './controllers.js';
import { MasterSlot } from './master.js';

export const NON_REAL_TIME = 0x7e;
export const REAL_TIME = 0x7f;

// How each message begins after F0. The device number can be anything: there is only one device here.
const ANY = -1;
const GENERAL_MIDI_ON = [NON_REAL_TIME, ANY, 0x09, 0x01];
const GENERAL_MIDI_2_ON = [NON_REAL_TIME, ANY, 0x09, 0x03];
const MASTER_VOLUME = [REAL_TIME, ANY, 0x04, 0x01, ANY, ANY];
const MASTER_FINE_TUNING = [REAL_TIME, ANY, 0x04, 0x03, ANY, ANY];
const MASTER_COARSE_TUNING = [REAL_TIME, ANY, 0x04, 0x04, ANY, ANY];
const GS_RESET = [0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00];
const GS_MODE_SET = [0x41, ANY, 0x42, 0x12, 0x00, 0x00, 0x7f, ANY];
const GS_TUNING = [0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x00, ANY, ANY, ANY, ANY];
const GS_VOLUME = [0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x04, ANY];
const GS_KEY_SHIFT = [0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x05, ANY];
const XG_ON = [0x43, ANY, 0x4c, 0x00, 0x00, 0x7e, 0x00];
const XG_RESET = [0x43, ANY, 0x4c, 0x00, 0x00, 0x7f, 0x00];
const XG_TUNING = [0x43, ANY, 0x4c, 0x00, 0x00, 0x00, ANY, ANY, ANY, ANY];
const XG_VOLUME = [0x43, ANY, 0x4c, 0x00, 0x00, 0x04, ANY];
const XG_TRANSPOSE = [0x43, ANY, 0x4c, 0x00, 0x00, 0x06, ANY];

/** Whether the message runs from F0 to F7 with only data bytes between. */
export function isWholeSysex(bytes: Uint8Array, length: number): boolean {
  if (bytes[0] !== 0xf0 || bytes[length - 1] !== 0xf7) return false;
  for (let index = 1; index < length - 1; index++) if (bytes[index] > 127) return false;
  return true;
}

/** Whether this is a General MIDI, GS or XG reset. */
export function isSystemReset(bytes: Uint8Array, length: number): boolean {
  return (
    begins(bytes, length, GENERAL_MIDI_ON) ||
    begins(bytes, length, GENERAL_MIDI_2_ON) ||
    begins(bytes, length, GS_RESET) ||
    begins(bytes, length, GS_MODE_SET) ||
    begins(bytes, length, XG_ON) ||
    begins(bytes, length, XG_RESET)
  );
}

/** Applies a master volume or master tuning message to `Master.state`. Returns whether it was one. */
export function readMasterSetting(bytes: Uint8Array, length: number, master: Float64Array): boolean {
  if (begins(bytes, length, MASTER_VOLUME)) {
    // Many senders leave the fine byte at 0, so a coarse 127 is full volume by itself.
    master[MasterSlot.volume] = Math.min(1, (bytes[6] + bytes[5] / 128) / 127) ** 2;
  } else if (begins(bytes, length, GS_VOLUME)) {
    master[MasterSlot.volume] = (bytes[GS_VOLUME.length] / 127) ** 2;
  } else if (begins(bytes, length, XG_VOLUME)) {
    master[MasterSlot.volume] = (bytes[XG_VOLUME.length] / 127) ** 2;
  } else if (begins(bytes, length, MASTER_FINE_TUNING)) {
    master[MasterSlot.fineTuningSemitones] = (((bytes[6] << 7) | bytes[5]) - WIDE_CENTRE) / WIDE_CENTRE;
  } else if (begins(bytes, length, GS_TUNING)) {
    master[MasterSlot.fineTuningSemitones] = tenthsOfCent(bytes, GS_TUNING.length - 3) / 1000;
  } else if (begins(bytes, length, XG_TUNING)) {
    master[MasterSlot.fineTuningSemitones] = tenthsOfCent(bytes, XG_TUNING.length - 3) / 1000;
  } else if (begins(bytes, length, MASTER_COARSE_TUNING)) {
    master[MasterSlot.coarseTuningSemitones] = bytes[6] - 64;
  } else if (begins(bytes, length, GS_KEY_SHIFT)) {
    master[MasterSlot.coarseTuningSemitones] = bytes[GS_KEY_SHIFT.length] - 64;
  } else if (begins(bytes, length, XG_TRANSPOSE)) {
    master[MasterSlot.coarseTuningSemitones] = bytes[XG_TRANSPOSE.length] - 64;
  } else {
    return false;
  }
  return true;
}

function begins(bytes: Uint8Array, length: number, pattern: readonly number[]): boolean {
  if (length < pattern.length + 2) return false;
  for (let index = 0; index < pattern.length; index++) {
    if (pattern[index] !== ANY && pattern[index] !== bytes[index + 1]) return false;
  }
  return true;
}

/** GS and XG send master tuning as four nibbles, from 0 to 7FF about a centre of 400. */
function tenthsOfCent(bytes: Uint8Array, start: number): number {
  let value = 0;
  for (let index = start; index < start + 4; index++) value = (value << 4) | (bytes[index] & 15);
  return Math.min(0x7ff, value) - 0x400;
}
