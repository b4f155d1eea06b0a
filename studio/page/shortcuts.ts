// The computer's keys: a row of notes, and the usual commands.
import { press, release, silence } from './audio/playing.js';
import { clamp } from './music.js';
import { redo, undo } from './state/history.js';
import { save } from './state/presets.js';
import { getState, report, setState } from './state/store.js';

/** By place and not by letter, so that any layout has them in a row. */
const NOTE_CODES = [...'AWSEDFTGYHUJKOLP'].map((letter) => `Key${letter}`);
const OCTAVE_STEPS: Record<string, number> = { KeyZ: -12, KeyX: 12 };
const sounding = new Map<string, number>();

export const NOTE_ROW_LENGTH = NOTE_CODES.length;

export function shiftOctave(semitones: number): void {
  setState({ firstTypedKey: clamp(getState().firstTypedKey + semitones, 12, 108) });
}

function command(event: KeyboardEvent, inField: boolean): void {
  const letter = event.key.toLowerCase();
  if (letter === 's') save().catch(report);
  else if (inField) return;
  else if (letter === 'y' || (letter === 'z' && event.shiftKey)) redo();
  else if (letter === 'z') undo();
  else return;
  event.preventDefault();
}

function keyDown(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const inField = target.matches('input:not([type=range], [type=checkbox], [type=file])');
  if (getState().question || !getState().work) return;
  if (event.ctrlKey || event.metaKey) {
    command(event, inField);
    return;
  }
  if (inField || target.isContentEditable || event.repeat || event.altKey) return;
  if (event.key === 'Escape') {
    setState({ learning: undefined });
    silence();
  }
  if (event.code in OCTAVE_STEPS) shiftOctave(OCTAVE_STEPS[event.code]);
  const step = NOTE_CODES.indexOf(event.code);
  if (step < 0 || sounding.has(event.code)) return;
  // A list that has the focus would jump to the letter.
  event.preventDefault();
  sounding.set(event.code, getState().firstTypedKey + step);
  press(getState().firstTypedKey + step);
}

function keyUp({ code }: { code: string }): void {
  const key = sounding.get(code);
  if (key !== undefined) release(key);
  sounding.delete(code);
}

export function listenForShortcuts(): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  const releaseAll = (): void => {
    for (const code of [...sounding.keys()]) keyUp({ code });
  };
  addEventListener('keydown', keyDown, { signal });
  addEventListener('keyup', keyUp, { signal });
  addEventListener('blur', releaseAll, { signal });
  // A file dropped beside its target would replace the page.
  for (const name of ['dragover', 'drop'])
    addEventListener(name, (event) => event.preventDefault(), { signal });
  return () => controller.abort();
}
