import { getState, setState } from '../state/store.js';
import { send } from './connection.js';

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const CONTROL_CHANGE = 0xb0;
export const MOD_WHEEL = 1;
export const SUSTAIN = 64;
const ALL_SOUND_OFF = 120;
const REPLAY_MILLISECONDS = 900;
/** A player who has just played is listening to that, and not to a repeat. */
const PLAYING_MILLISECONDS = 500;

let replayTimer: number | undefined;
let replayed: { key: number; at: number } | undefined;
let playedAt = Number.NEGATIVE_INFINITY;

const midi = (...bytes: number[]): void => send({ type: 'midi', bytes });

function endReplay(): void {
  clearTimeout(replayTimer);
  if (replayed) midi(NOTE_OFF, replayed.key, 64);
  replayed = undefined;
}

export function showKey(key: number, down: boolean): void {
  const others = getState().held.filter((other) => other !== key);
  playedAt = performance.now();
  setState(down ? { held: [...others, key], key } : { held: others });
}

export function press(key: number, velocity = getState().velocity): void {
  endReplay();
  midi(NOTE_ON, key, velocity);
  showKey(key, true);
}

export function release(key: number): void {
  midi(NOTE_OFF, key, 64);
  showKey(key, false);
}

export function control(controller: number, value: number): void {
  midi(CONTROL_CHANGE, controller, value);
}

export function silence(): void {
  for (let channel = 0; channel < 16; channel++) midi(CONTROL_CHANGE + channel, ALL_SOUND_OFF, 0);
  setState({ held: [] });
}

export function playBriefly(key: number): void {
  endReplay();
  midi(NOTE_ON, key, getState().velocity);
  replayed = { key, at: performance.now() };
  replayTimer = setTimeout(endReplay, REPLAY_MILLISECONDS);
}

let waiting: number | undefined;

/** After an edit, plays the last note again: at once, and then at a steady pace while edits go on. */
export function replay(): void {
  const isWanted = (): boolean => {
    const { replays, held } = getState();
    return replays && held.length === 0 && performance.now() - playedAt > PLAYING_MILLISECONDS;
  };
  if (waiting !== undefined || !isWanted()) return;
  const rest = replayed ? replayed.at + REPLAY_MILLISECONDS / 2 - performance.now() : 0;
  waiting = setTimeout(
    () => {
      waiting = undefined;
      if (isWanted()) playBriefly(getState().key);
    },
    Math.max(rest, 0),
  );
}
