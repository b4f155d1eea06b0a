import { describePreset } from '../../engine/instrument/describe.js';
import type { Preset } from '../../engine/instrument/schema.js';
import type { VoiceMode } from '../../engine/voices/voice.js';
import type { Sequence, TimedMessage } from '../files/sequence.js';
import { NOTE_OFF, NOTE_ON } from '../midi/event.js';

// Five bars of fingerpicking in E minor that slow into a strummed E major.

/** A key to each eighth note. Each row is one harmony, starts with its bass, and rings until the next. */
const PICKING: readonly (readonly number[])[] = [
  [40, 47, 54, 55, 59, 55, 54, 47],
  [48, 55, 59, 55, 52, 55, 59, 55],
  [45, 52, 55, 60, 57, 52, 55, 60],
  [47, 55, 62, 55],
  [50, 57, 62, 57],
  [48, 55, 60, 55],
  [47, 54, 57, 59],
];

// biome-ignore format: one bar to a line
const MELODY: readonly (readonly [key: number, eighths: number])[] = [
  [71, 3], [69, 1], [67, 2], [66, 1], [67, 1],
  [64, 3], [67, 1], [71, 2], [74, 2],
  [76, 3], [74, 1], [72, 2], [71, 1], [69, 1],
  [71, 2], [67, 2], [69, 3], [66, 1],
  [67, 2], [64, 2], [66, 2], [63, 2],
];

const LAST_CHORD: readonly number[] = [40, 47, 52, 56, 59, 64];
const LAST_EIGHTH = 40;
const LAST_CHORD_SECONDS = 2.6;
const STRUM_SECONDS = 0.035;
const EIGHTH_SECONDS = 0.24;
const SLOWING_FROM_EIGHTH = 32;
/** A guitarist's thumb lands a little before the melody. */
const MELODY_DELAY_SECONDS = 0.012;
/** Melody notes overlap by this much, so that a legato voice slurs them. */
const SLUR_SECONDS = 0.03;

interface Note {
  key: number;
  startSeconds: number;
  endSeconds: number;
  velocity: number;
}

function secondsAt(eighth: number): number {
  return EIGHTH_SECONDS * (eighth + 0.025 * Math.max(0, eighth - SLOWING_FROM_EIGHTH) ** 2);
}

/** Loudest in the third bar, where the melody is highest. */
function swell(eighth: number): number {
  return 14 * Math.sin((Math.PI * eighth) / LAST_EIGHTH);
}

function melody(): Note[] {
  let eighth = 0;
  return MELODY.map(([key, eighths]) => {
    const start = eighth;
    eighth += eighths;
    return {
      key,
      startSeconds: secondsAt(start) + MELODY_DELAY_SECONDS,
      endSeconds: secondsAt(eighth) + MELODY_DELAY_SECONDS + SLUR_SECONDS,
      velocity: (eighths > 1 ? 84 : 74) + swell(start),
    };
  });
}

function picking(): Note[] {
  let eighth = 0;
  return PICKING.flatMap((keys) => {
    const start = eighth;
    eighth += keys.length;
    return keys.map((key, step) => ({
      key,
      startSeconds: secondsAt(start + step),
      endSeconds: secondsAt(eighth) + SLUR_SECONDS,
      velocity: (step === 0 ? 74 : step % 2 === 0 ? 54 : 47) + swell(start + step),
    }));
  });
}

function lastChord(keys: readonly number[]): Note[] {
  return keys.map((key, string) => ({
    key,
    startSeconds: secondsAt(LAST_EIGHTH) + string * STRUM_SECONDS,
    endSeconds: secondsAt(LAST_EIGHTH) + LAST_CHORD_SECONDS,
    velocity: 68 + 2 * string,
  }));
}

/** From -1 to 1, without a pattern that the ear could follow, and the same in every run. */
function unevenness(index: number): number {
  return Math.sin(index * index * 2.4);
}

/** Moves the piece by octaves into the lower middle of the range, where instruments sound most like themselves. */
function fitted(notes: readonly Note[], [lowKey, highKey]: readonly number[]): Note[] {
  const meanKey = notes.reduce((sum, { key }) => sum + key, 0) / notes.length;
  const shift = 12 * Math.round((lowKey + 0.4 * (highKey - lowKey) - meanKey) / 12);
  return notes.map((note) => {
    let key = note.key + shift;
    while (key < lowKey) key += 12;
    while (key > highKey) key -= 12;
    return { ...note, key: Math.max(lowKey, key) };
  });
}

/** A bow or a single voice plays the melody alone. */
export function demoFor(preset: Preset, voiceMode: VoiceMode = preset.voices.mode): Sequence {
  const { range, exciter } = describePreset(preset);
  const solo = exciter === 'bow' || voiceMode !== 'poly';
  const written = solo
    ? [...melody(), ...lastChord(LAST_CHORD.slice(-1))]
    : [...melody(), ...picking(), ...lastChord(LAST_CHORD)];
  const notes = fitted(written, range)
    .map((note, index) => ({
      ...note,
      startSeconds: Math.max(0, note.startSeconds + 0.006 * unevenness(index)),
      velocity: Math.round(note.velocity + 5 * unevenness(index + 100)),
    }))
    .sort((a, b) => a.startSeconds - b.startSeconds);
  const messages = notes.flatMap(({ key, startSeconds, endSeconds, velocity }, index): TimedMessage[] => {
    const again = notes.slice(index + 1).find((later) => later.key === key)?.startSeconds ?? Infinity;
    return [
      { seconds: startSeconds, bytes: Uint8Array.of(NOTE_ON, key, velocity) },
      { seconds: Math.min(endSeconds, again), bytes: Uint8Array.of(NOTE_OFF, key, 64) },
    ];
  });
  messages.sort((a, b) => a.seconds - b.seconds);
  return { messages, endSeconds: secondsAt(LAST_EIGHTH) + LAST_CHORD_SECONDS };
}
