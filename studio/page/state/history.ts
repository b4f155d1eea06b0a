// Every change to the open preset passes through here.
import { keepMacros } from '../../shared/changes.js';
import { applyEdits } from '../../shared/edit-text.js';
import type { Edit } from '../../shared/protocol.js';
import { getState, MACROS_AT_REST, setState, type Version, type Work } from './store.js';

const HISTORY_LENGTH = 200;
/** Changes to one control within this time are undone together. */
const GESTURE_MILLISECONDS = 800;

let lastGesture: { name?: string; at: number } = { at: 0 };

function update(change: (work: Work) => Partial<Work>): void {
  const { work } = getState();
  if (work) setState({ work: { ...work, ...change(work) } });
}

export function endGesture(): void {
  lastGesture = { at: 0 };
}

export function change(changes: Partial<Version>, gesture?: string): void {
  update(({ now, past }) => {
    const next = { ...now, ...changes };
    if (next.text === now.text && next.macros.join() === now.macros.join()) return {};
    const at = performance.now();
    const goesOn =
      gesture !== undefined && gesture === lastGesture.name && at - lastGesture.at < GESTURE_MILLISECONDS;
    lastGesture = { name: gesture, at };
    return { now: next, past: goesOn ? past : [...past, now].slice(-HISTORY_LENGTH), future: [] };
  });
}

export function edited(edits: readonly Edit[]): string {
  const { work, data, checked } = getState();
  return applyEdits(work?.now.text ?? '', edits, data, checked.inherited);
}

export function edit(edits: readonly Edit[], gesture?: string): void {
  change({ text: edited(edits) }, gesture);
}

export function setMacro(slot: number, value: number): void {
  change({ macros: getState().work?.now.macros.with(slot, value) }, `macro ${slot}`);
}

/** Presets store no macro positions, so their effect is written into the parameters. */
export function keepMacroPositions(): void {
  const { kinds, data, work } = getState();
  if (data && work)
    change({ text: edited(keepMacros(kinds, data, work.now.macros)), macros: MACROS_AT_REST });
}

export function undo(): void {
  endGesture();
  update(({ now, past, future }) =>
    past.length > 0 ? { now: past[past.length - 1], past: past.slice(0, -1), future: [now, ...future] } : {},
  );
}

export function redo(): void {
  endGesture();
  update(({ now, past, future }) =>
    future.length > 0 ? { now: future[0], past: [...past, now], future: future.slice(1) } : {},
  );
}

/** B starts as the preset was saved, so the first switch compares the edit with the original. */
export function switchSide(side: Work['side']): void {
  endGesture();
  update((work) => {
    const { file, now, past, future } = work;
    const other = work.otherSide ?? {
      now: { text: file.text, macros: MACROS_AT_REST },
      past: [],
      future: [],
    };
    return side === work.side ? {} : { ...other, side, otherSide: { now, past, future } };
  });
}

export function copyToOtherSide(): void {
  update(({ now, otherSide }) => ({
    otherSide: { now, past: otherSide ? [...otherSide.past, otherSide.now] : [], future: [] },
  }));
}
