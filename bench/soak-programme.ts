// What both soaks play, and what they watch for.
import { CHANNEL_COUNT, Controller } from '../engine/voices/controllers.js';
import type { TimedMessage } from '../host-bridge/files/sequence.js';
import { collectGarbage } from '../host-bridge/live/heap.js';
import { CONTROL_CHANGE, PROGRAM_CHANGE } from '../host-bridge/midi/event.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { densePlaying } from './dense-playing.js';

/** Longer than any note of `densePlaying`. */
const LAST_RELEASE_SECONDS = 0.85;
const CHANGE_SECONDS = 0.5;
/** Undamped strings and gongs ring this long at most. */
export const LONGEST_REST_SECONDS = 180;

export interface Programme {
  presets: readonly string[];
  /** How often it goes through them all. */
  rounds: number;
  seconds: number;
}

/** Playing with one program change in it. By its end every key and pedal is up, with no All Notes Off. */
interface Stint {
  round: number;
  messages: TimedMessage[];
  seconds: number;
}

export function* stintsOf({ presets, rounds, seconds }: Programme): Generator<Stint> {
  const ranges = presets.map((name) => loadPreset(name).preset.range);
  const stintSeconds = Math.max(seconds / (rounds * presets.length), LAST_RELEASE_SECONDS + CHANGE_SECONDS);
  for (let count = 0; count < rounds * presets.length; count++) {
    const round = Math.floor(count / presets.length);
    const program = (count + 1) % presets.length;
    const [low, high] = ranges[program];
    // Another range gives other keys, so no two rounds are alike.
    const playing = densePlaying([Math.min(low + round, high), high], stintSeconds - LAST_RELEASE_SECONDS);
    const pedalsUp = [Controller.sustain, Controller.sostenuto].map((pedal) => ({
      seconds: stintSeconds,
      bytes: Uint8Array.of(CONTROL_CHANGE, pedal, 0),
    }));
    const change = { seconds: CHANGE_SECONDS, bytes: Uint8Array.of(PROGRAM_CHANGE, program) };
    const messages = [...playing, change, ...pedalsUp].sort((a, b) => a.seconds - b.seconds);
    for (const { bytes } of messages) bytes[0] += count % CHANNEL_COUNT;
    yield { round, messages, seconds: messages[messages.length - 1].seconds };
  }
}

/** What a soak has found so far. */
export class Findings {
  playedSeconds = 0;
  presetChanges = 0;
  /** Notes still held after a stint, and voices still sounding after the last rest. */
  stuckNotes = 0;
  nonFiniteSamples = 0;
  /** Stints in which nothing was heard. */
  silentStints = 0;
  unstableNotes = 0;
  shedNotes = 0;
  /** Threads that are still there once all is quiet, besides the one engine's. */
  strayWorkers = 0;
  /** Whatever else the player would have been told. */
  readonly complaints: string[] = [];
  /** Resident memory after each stint, round by round. */
  readonly megabytes: number[][] = [];
  private peak = 0;

  hear(samples: Float32Array, count: number): void {
    for (let at = 0; at < count; at++) {
      if (Number.isFinite(samples[at])) this.peak = Math.max(this.peak, Math.abs(samples[at]));
      else this.nonFiniteSamples++;
    }
  }

  readonly notify = (text: string): void => {
    if (/^Playing \S+\.$/.test(text)) this.presetChanges++;
    else if (!/^(Playing|MIDI input|Real-time)/.test(text)) this.complaints.push(text);
  };

  endStint({ round, seconds }: Stint, heldNotes: number): void {
    this.playedSeconds += seconds;
    this.stuckNotes += heldNotes;
    if (this.peak === 0) this.silentStints++;
    this.peak = 0;
    collectGarbage();
    this.megabytes[round] ??= [];
    this.megabytes[round].push(process.memoryUsage.rss() / 1e6);
  }
}
