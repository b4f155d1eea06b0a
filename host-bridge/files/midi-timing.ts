import { InputError } from '../../engine/input-error.js';
import type { MidiChunks, Track } from './midi-chunks.js';
import type { TrackEvent } from './midi-track.js';
import { isNoteOn, type Sequence } from './sequence.js';

export const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;
/** By the number in the header, where 29 stands for drop-frame time code. */
const FRAMES_PER_SECOND: Readonly<Record<number, number>> = { 24: 24, 25: 25, 29: 30_000 / 1001, 30: 30 };

function secondsPerTick(division: number, microsecondsPerBeat: number): number {
  const timeCode = division >= 0x8000;
  const ticksPerSecond = timeCode
    ? FRAMES_PER_SECOND[256 - (division >> 8)] * (division & 0xff)
    : (division * 1e6) / microsecondsPerBeat;
  if (!(ticksPerSecond > 0)) throw new InputError(`its time division, ${division}, is impossible`);
  return 1 / ticksPerSecond;
}

/**
 * Each track keeps its own order. On a shared tick, one track's new notes wait for the others'
 * note-offs and controllers, which would otherwise cut them off or come too late for them.
 */
function merge(tracks: readonly Track[]): TrackEvent[] {
  const ranked = tracks.flatMap(({ events }) => {
    let noteTick = -1;
    return events.map((event) => {
      if ('bytes' in event && isNoteOn(event.bytes)) noteTick = event.tick;
      return { event, rank: 2 * event.tick + (event.tick === noteTick ? 1 : 0) };
    });
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ event }) => event);
}

function appendTogether(sequence: Sequence, tracks: readonly Track[], division: number): void {
  let tempo = { tick: 0, seconds: sequence.endSeconds };
  let tickSeconds = secondsPerTick(division, DEFAULT_MICROSECONDS_PER_BEAT);
  const secondsAt = (tick: number): number => tempo.seconds + (tick - tempo.tick) * tickSeconds;
  for (const event of merge(tracks)) {
    const seconds = secondsAt(event.tick);
    if ('bytes' in event) {
      sequence.messages.push({ seconds, bytes: event.bytes });
    } else {
      tempo = { tick: event.tick, seconds };
      tickSeconds = secondsPerTick(division, event.microsecondsPerBeat);
    }
  }
  sequence.endSeconds = secondsAt(tracks.reduce((last, track) => Math.max(last, track.endTick), 0));
}

/** Turns ticks into seconds. The tracks of a type 2 file follow one another, each with its own tempo. */
export function toSequence({ format, division, tracks }: MidiChunks): Sequence {
  const sequence: Sequence = { messages: [], endSeconds: 0 };
  const groups = format === 2 ? tracks.map((track) => [track]) : [tracks];
  for (const group of groups) appendTogether(sequence, group, division);
  return sequence;
}
