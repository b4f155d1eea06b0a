// What the browser keeps between visits.
import { getState, isEdited, report, setState, type Work } from './store.js';

const WORK = 'work:';

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    report(new Error('The browser has no room to keep unsaved work. Save before you leave this page.'));
  }
}

export const recallWork = (name: string): Work | undefined => recall(WORK + name);

export function listUnsaved(): void {
  const unsaved = Object.keys(localStorage)
    .filter((key) => key.startsWith(WORK))
    .map((key) => key.slice(WORK.length))
    .sort();
  if (unsaved.join() !== getState().unsaved.join()) setState({ unsaved });
}

export function forgetWork(name: string): void {
  remember(WORK + name, undefined);
  listUnsaved();
}

/** Keeps both sides of A/B, without their histories. */
export function keepWork(work: Work): void {
  const { otherSide } = work;
  const none = { past: [], future: [] };
  const worthKeeping = isEdited(work) || (otherSide && isEdited({ ...work, ...otherSide }));
  const kept = { ...work, ...none, otherSide: otherSide && { ...otherSide, ...none } };
  remember(WORK + work.file.name, worthKeeping ? kept : undefined);
  remember('open', work.file.name);
  listUnsaved();
}
