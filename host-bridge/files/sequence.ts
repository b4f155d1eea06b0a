export interface TimedMessage {
  seconds: number;
  /** A channel message with its status byte, or a whole system exclusive message from F0 to F7. */
  bytes: Uint8Array;
}

export interface Sequence {
  /** In order of time. */
  messages: TimedMessage[];
  /** The end of the track: at or after the last message. */
  endSeconds: number;
}

export function isNoteOn(bytes: Uint8Array): boolean {
  return (bytes[0] & 0xf0) === 0x90 && bytes[2] > 0;
}

export function isProgramChange(bytes: Uint8Array): boolean {
  return (bytes[0] & 0xf0) === 0xc0;
}

export function trackSeconds({ messages, endSeconds }: Sequence): number {
  return Math.max(endSeconds, messages.at(-1)?.seconds ?? 0);
}
