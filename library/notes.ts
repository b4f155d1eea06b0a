import { KEY_COUNT } from '../engine/voices/controllers.js';
import type { Sequence, TimedMessage } from '../host-bridge/files/sequence.js';
import type { Note } from './types.js';

const NOTE_ON = 0x90;
const NOTE_OFF = 0x80;
const USUAL_VELOCITY = 80;
const USUAL_RELEASE_VELOCITY = 64;

/**
 * A key comes up before it goes down again, and then stays down as long as either note wants. So a
 * repeated note is never cut off by the end of the one before, even if they overlap by a rounding error.
 */
export function notesToSequence(notes: readonly Note[]): Sequence {
  const messages: TimedMessage[] = [];
  const releases = new Map<number, TimedMessage>();
  const inOrder = notes.toSorted((a, b) => a.startSeconds - b.startSeconds);
  for (const { key, startSeconds, durationSeconds, velocity = USUAL_VELOCITY, channel = 1 } of inOrder) {
    const place = KEY_COUNT * channel + key;
    const earlier = releases.get(place);
    const seconds = Math.max(startSeconds + durationSeconds, earlier?.seconds ?? 0);
    if (earlier) earlier.seconds = Math.min(earlier.seconds, startSeconds);
    const release = { seconds, bytes: Uint8Array.of(NOTE_OFF + channel - 1, key, USUAL_RELEASE_VELOCITY) };
    releases.set(place, release);
    messages.push(
      { seconds: startSeconds, bytes: Uint8Array.of(NOTE_ON + channel - 1, key, velocity) },
      release,
    );
  }
  messages.sort((a, b) => a.seconds - b.seconds);
  return { messages, endSeconds: messages.at(-1)?.seconds ?? 0 };
}
