import type { Note } from './note.js';
import { Control } from './voice.js';

/** How much a note would be missed. */
const Rank = {
  released: 0,
  pedalled: 1,
  prominent: 2,
  keyDown: 3,
  newestKeyDown: 4,
  lowestKeyDown: 5,
} as const;

/** The playing note that will be missed least. */
export function chooseVictim(notes: readonly Note[]): Note | undefined {
  let newest: Note | undefined;
  let lowestKeyDown: Note | undefined;
  let lowestHeld: Note | undefined;
  for (let index = 0; index < notes.length; index++) {
    const note = notes[index];
    if (!note.playing) continue;
    if (newest === undefined || note.order > newest.order) newest = note;
    if (note.keyDown && (lowestKeyDown === undefined || note.key < lowestKeyDown.key)) lowestKeyDown = note;
    if (!note.released && (lowestHeld === undefined || note.key < lowestHeld.key)) lowestHeld = note;
  }

  let victim: Note | undefined;
  let victimRank = 0;
  for (let index = 0; index < notes.length; index++) {
    const note = notes[index];
    if (!note.playing) continue;
    let rank: number;
    if (note === lowestKeyDown) rank = Rank.lowestKeyDown;
    else if (note.keyDown) rank = note === newest ? Rank.newestKeyDown : Rank.keyDown;
    else if (note === newest || note === lowestHeld) rank = Rank.prominent;
    else rank = note.released ? Rank.released : Rank.pedalled;
    if (victim === undefined || rank < victimRank || (rank === victimRank && goesBefore(note, victim))) {
      victim = note;
      victimRank = rank;
    }
  }
  return victim;
}

/** Held keys go by age alone: the notes of a chord just struck have no loudness yet. */
function goesBefore(note: Note, other: Note): boolean {
  if (note.keyDown || note.voice.loudness === other.voice.loudness) return note.order < other.order;
  return note.voice.loudness < other.voice.loudness;
}

/** The playing note that is heard least. One that is still in its attack goes after all the others. */
export function chooseQuietest(notes: readonly Note[]): Note | undefined {
  let quietest: Note | undefined;
  for (let index = 0; index < notes.length; index++) {
    const note = notes[index];
    if (note.playing && (quietest === undefined || isQuieter(note, quietest))) quietest = note;
  }
  return quietest;
}

function isQuieter(note: Note, other: Note): boolean {
  const inAttack = note.attackTicks > 0;
  if (inAttack !== other.attackTicks > 0) return !inAttack;
  const difference = inAttack
    ? note.voice.controls[Control.velocity] - other.voice.controls[Control.velocity]
    : note.voice.loudness - other.voice.loudness;
  return difference === 0 ? note.order < other.order : difference < 0;
}
