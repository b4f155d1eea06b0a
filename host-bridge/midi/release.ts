import { concat, defer, from, type MonoTypeOperatorFunction, tap } from 'rxjs';
import {
  CHANNEL_PRESSURE,
  CONTROL_CHANGE,
  kindOf,
  type MidiEvent,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
} from './event.js';

/** Sustain, portamento, sostenuto, soft, legato and hold 2. */
const isPedal = (controller: number): boolean => controller >= 64 && controller <= 69;

/** For a message that moves something a hand or foot holds: the message that lets go, and whether it is held. */
function letGo(bytes: Uint8Array): { release: number[]; held: boolean } | undefined {
  const [status, first, second] = bytes;
  switch (kindOf(bytes)) {
    case NOTE_ON:
    case NOTE_OFF:
      return { release: [NOTE_OFF | (status & 0x0f), first, 64], held: status >= NOTE_ON && second > 0 };
    case CONTROL_CHANGE:
      return isPedal(first) ? { release: [status, first, 0], held: second > 0 } : undefined;
    case CHANNEL_PRESSURE:
      return { release: [status, 0], held: first > 0 };
    case PITCH_BEND:
      return { release: [status, 0, 64], held: first !== 0 || second !== 64 };
    default:
      return undefined;
  }
}

/** When a port's events end, adds what its player can no longer send: keys up, pedals up, bend to centre. */
export function releaseOnEnd(frameNow: () => number): MonoTypeOperatorFunction<MidiEvent> {
  return (events) =>
    defer(() => {
      const releases = new Map<string, number[]>();
      let lastFrame = 0;
      const track = ({ frame, bytes }: MidiEvent): void => {
        lastFrame = frame;
        const change = letGo(bytes);
        if (change?.held) releases.set(change.release.join(), change.release);
        else if (change) releases.delete(change.release.join());
      };
      const releaseAll = (): MidiEvent[] => {
        const frame = Math.max(lastFrame, frameNow());
        return [...releases.values()].map((release) => ({ frame, bytes: Uint8Array.from(release) }));
      };
      return concat(
        events.pipe(tap(track)),
        defer(() => from(releaseAll())),
      );
    });
}
