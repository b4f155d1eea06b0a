// Opening, saving and naming presets.
import { fieldsOf, partKinds, type Schema } from '../../shared/fields.js';
import type { LibraryRow, OpenedPreset } from '../../shared/protocol.js';
import { ApiError, ask } from '../api.js';
import { hear } from './hearing.js';
import { change, endGesture, keepMacroPositions } from './history.js';
import { PLAIN_STRING } from './plain-string.js';
import { forgetWork, listUnsaved, recall, recallWork } from './storage.js';
import { getState, isEdited, MACROS_AT_REST, notify, setState, type Work } from './store.js';

/** No file can have this name. */
export const UNTITLED = 'New instrument';
const CONFLICT = 409;
const WATCH_MILLISECONDS = 2000;

const current = (): Work => getState().work as Work;
let latestOpening = 0;

async function refreshLibrary(): Promise<void> {
  setState({ library: await ask<LibraryRow[]>('list') });
}

function read(name: string): Promise<OpenedPreset> | OpenedPreset {
  return name === UNTITLED
    ? { name, source: 'new', text: PLAIN_STRING, revision: '' }
    : ask('open', { name });
}

/** Work on the preset that was open stays in the browser, and comes back when that is opened again. */
export async function open(name: string): Promise<void> {
  const opening = ++latestOpening;
  if (name === getState().work?.file.name) return;
  const kept = recallWork(name);
  const file = kept?.file ?? (await read(name));
  if (opening !== latestOpening) return;
  endGesture();
  setState({
    work: kept ?? { file, now: { text: file.text, macros: MACROS_AT_REST }, past: [], future: [], side: 'A' },
    checked: { inherited: {}, problems: [] },
    data: undefined,
    playable: undefined,
    selectedPart: undefined,
    sought: undefined,
    learning: undefined,
    changedOnDisk: false,
  });
}

/** Goes on with the same work under the file that now holds it. */
async function adopt(file: OpenedPreset, saved: boolean): Promise<void> {
  const work = current();
  setState({ work: { ...work, file, otherSide: saved ? undefined : work.otherSide }, changedOnDisk: false });
  if (file.name !== work.file.name) forgetWork(work.file.name);
  await refreshLibrary();
}

async function write(name: string, revision?: string): Promise<void> {
  await hear();
  if (getState().checked.problems.length === 0) keepMacroPositions();
  const { otherSide, now } = current();
  const sidesDiffer = otherSide && otherSide.now.text !== current().file.text;
  await adopt(await ask('save', { name, text: now.text, revision }), !sidesDiffer);
  notify(`Saved ${name}. It is now listed by “tautline play” and the plugin.`);
}

export function saveCopy(): void {
  const { name, source } = current().file;
  const stem = source === 'new' ? 'my-instrument' : source === 'factory' ? `my-${name}` : name;
  let free = stem;
  for (let number = 2; getState().library.some((row) => row.name === free); number++)
    free = `${stem}-${number}`;
  const text =
    source === 'factory' ? 'A factory preset stays as it is. Yours goes in your preset folder.' : undefined;
  setState({
    question: {
      title: 'Save as a new preset',
      text,
      name: free,
      choices: [{ label: 'Save', act: (chosen) => write(chosen) }],
    },
  });
}

export async function save(): Promise<void> {
  const { name, source, revision } = current().file;
  if (source !== 'user') return saveCopy();
  try {
    await write(name, revision);
  } catch (error) {
    if (!(error instanceof ApiError && error.status === CONFLICT)) throw error;
    const overwrite = async (): Promise<void> => write(name, await ask<string>('revision', { name }));
    const choices = [
      { label: 'Load theirs', act: revert },
      { label: 'Overwrite', act: overwrite },
      { label: 'Save a copy', act: saveCopy },
    ];
    setState({ question: { title: 'The file has changed', text: error.message, choices } });
  }
}

export function rename(): void {
  const { name } = current().file;
  const act = async (to: string): Promise<void> => {
    if (to === name) return;
    const { name: given } = await ask<OpenedPreset>('rename', { name, to });
    await adopt({ ...current().file, name: given }, false);
  };
  setState({ question: { title: 'Rename', name, choices: [{ label: 'Rename', act }] } });
}

/** Back to the file as it is now. It can be undone. */
export async function revert(): Promise<void> {
  const file = await read(current().file.name);
  if (file.name !== current().file.name) return;
  setState({ work: { ...current(), file }, changedOnDisk: false });
  change({ text: file.text, macros: MACROS_AT_REST });
}

/** A file that another editor has changed is loaded, unless that would lose work. */
async function watchDisk(): Promise<void> {
  const { file } = current();
  if (file.source !== 'user' || getState().link !== 'open') return;
  const revision = await ask<string>('revision', { name: file.name });
  if (file !== current().file || revision === file.revision) return;
  if (isEdited(current()) || revision === '') setState({ changedOnDisk: true });
  else await revert();
}

export async function start(): Promise<void> {
  const schema = await ask<Schema>('schema');
  setState({ kinds: partKinds(schema), voiceFields: fieldsOf(schema.properties?.voices ?? {}) });
  listUnsaved();
  await refreshLibrary();
  const first = getState().library[0].name;
  await open(recall<string>('open') ?? first).catch(() => open(first));
  setInterval(() => watchDisk().catch(() => {}), WATCH_MILLISECONDS);
  addEventListener('focus', () => refreshLibrary().catch(() => {}));
}
