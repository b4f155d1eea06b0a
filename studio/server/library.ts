// The presets on disk. Names are looked up in the catalogue or checked as new ones, never used as paths.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, renameSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../engine/input-error.js';
import { describePreset } from '../../engine/instrument/describe.js';
import { writeFileAtomically } from '../../host-bridge/files/atomic-file.js';
import { fileError } from '../../host-bridge/files/file-error.js';
import { readTextFile } from '../../host-bridge/files/text.js';
import {
  findPreset,
  JSON_SCHEMA_PATH,
  listPresets,
  type PresetEntry,
  userPresetFolder,
} from '../../host-bridge/presets/catalogue.js';
import { readChain } from '../../host-bridge/presets/chain.js';
import { refuseUnusable } from '../../host-bridge/presets/create.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { applyEdits, nodeAt } from '../shared/edit-text.js';
import type { Draft, Edit, LibraryRow, OpenedPreset } from '../shared/protocol.js';
import { requirePreset, userPath } from './draft.js';
import { Refusal } from './http.js';

const revisionOf = (text: string): string => createHash('sha256').update(text).digest('hex');

function unlessBroken<Value>(read: () => Value, fallback: Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return fallback;
    throw error;
  }
}

/** Kept, because loading them all would hold up the sound that this thread passes on. */
const factoryRows = new Map<string, LibraryRow>();

function rowOf({ name, path, source }: PresetEntry): LibraryRow {
  const { description, exciter } = unlessBroken<Pick<LibraryRow, 'description' | 'exciter'>>(
    () => describePreset(loadPreset(path).preset),
    { description: 'Has mistakes', exciter: 'broken' },
  );
  const row = { name, source, description, exciter };
  if (source === 'factory') factoryRows.set(path, row);
  return row;
}

export function listLibrary(): LibraryRow[] {
  return listPresets().map((entry) => factoryRows.get(entry.path) ?? rowOf(entry));
}

/** A factory preset refers to its neighbours by relative paths, which would break in the user's folder. */
function portable(text: string, path: string): string {
  const edits: Edit[] = [{ path: ['$schema'], value: pathToFileURL(JSON_SCHEMA_PATH).href }];
  const reference = nodeAt(text, ['extends'])?.value;
  if (typeof reference === 'string') {
    const parent = findPreset(reference, path);
    const name = basename(parent, extname(parent));
    edits.push({ path: ['extends'], value: userPath(name) ? parent : name });
  }
  return applyEdits(text, edits, {}, {});
}

export function openPreset(name: string): OpenedPreset {
  const entry = listPresets().find((candidate) => candidate.name === name);
  if (!entry) throw new Refusal(404, `There is no preset named "${name}".`);
  const { path, source } = entry;
  const text = readTextFile(path, 'preset');
  return {
    name,
    source,
    text: source === 'factory' ? portable(text, path) : text,
    revision: revisionOf(text),
  };
}

/** Empty if the user has no such file. */
export function revisionOnDisk(name: string): string {
  const path = userPath(name);
  return path ? unlessBroken(() => revisionOf(readTextFile(path, 'preset')), '') : '';
}

function newPath(name: string, extension = '.json'): string {
  if (listPresets().some((entry) => entry.name === name)) {
    const whose = userPath(name) ? 'You already have a preset' : 'There is a factory preset';
    throw new Refusal(403, `${whose} named "${name}". Choose another name.`);
  }
  refuseUnusable(name);
  try {
    mkdirSync(userPresetFolder(), { recursive: true });
  } catch (error) {
    throw fileError(error, 'create the folder', userPresetFolder());
  }
  return join(userPresetFolder(), name + extension);
}

/** Without `revision` it makes a new preset. With one, it replaces the file if that is still as it was read. */
export function savePreset(draft: Draft, revision: string | undefined): OpenedPreset {
  const name = revision === undefined ? draft.name.normalize() : draft.name;
  requirePreset({ ...draft, name });
  if (revision !== undefined && revision !== revisionOnDisk(name)) {
    throw new Refusal(409, `"${name}" has changed on disk since it was opened.`);
  }
  const path = (revision !== undefined && userPath(name)) || newPath(name);
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new Refusal(403, `"${name}" is a link to another file. Duplicate it to save your changes.`);
  }
  writeFileAtomically(path, draft.text);
  return openPreset(name);
}

export function renamePreset(name: string, wanted: string): OpenedPreset {
  const path = userPath(name);
  if (!path) throw new Refusal(403, 'Only a saved preset of your own can be renamed.');
  const extendsIt = (other: string): boolean => unlessBroken(() => readChain(other)[1]?.path === path, false);
  const child = listPresets().find((entry) => entry.source === 'user' && extendsIt(entry.path));
  if (child) throw new Refusal(403, `"${child.name}" extends this preset, and would lose it.`);
  const target = newPath(wanted.normalize(), extname(path));
  try {
    renameSync(path, target);
  } catch (error) {
    throw fileError(error, 'rename', path);
  }
  return openPreset(wanted.normalize());
}
