// The numbered places in the Preset and Tuning menus. VST3 and CLAP panels cannot choose a file, so the
// user's files get numbers too, and keep them.
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { describePreset } from '../../engine/instrument/describe.js';
import { writeFileAtomically } from '../../host-bridge/files/atomic-file.js';
import { fileError } from '../../host-bridge/files/file-error.js';
import { readTextFile } from '../../host-bridge/files/text.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { listPresets, userPresetFolder } from '../../host-bridge/presets/catalogue.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { FACTORY_EFFECTS, FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';

export type Kind = 'instrument' | 'effect';
export type Menu = Kind | 'tuning';

export interface TuningPaths {
  scale?: string;
  keymap?: string;
}

/** As `kSlotCount` in plugin/shell/installation.h. */
const SLOT_COUNT = 128;
export const FIRST_USER_SLOT: Readonly<Record<Menu, number>> = { instrument: 64, effect: 64, tuning: 1 };

const FACTORY: Readonly<Record<Menu, readonly string[]>> = {
  instrument: FACTORY_PROGRAMS,
  effect: FACTORY_EFFECTS,
  tuning: ['Equal temperament'],
};

const nameList = z.array(z.string()).default([]);
const recordSchema = z.object({ instrument: nameList, effect: nameList, tuning: nameList });

export function userTuningFolder(): string {
  return join(dirname(userPresetFolder()), 'tunings');
}

function recordPath(): string {
  return join(dirname(userPresetFolder()), 'plugin-slots.json');
}

function readRecord(): Record<Menu, string[]> {
  const text = existsSync(recordPath()) ? readTextFile(recordPath(), 'list of slots') : '{}';
  try {
    return recordSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${recordPath()} is damaged. Delete it to number your presets and tunings afresh.`);
  }
}

/** Undefined for a preset with a mistake in it. */
function kindOf(path: string): string | undefined {
  try {
    return describePreset(loadPreset(path).preset).kind;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The path of each of the user's presets or scales, by name. */
function userFiles(menu: Menu): Map<string, string> {
  if (menu !== 'tuning') {
    const own = listPresets().filter(({ source }) => source === 'user');
    return new Map(own.map(({ name, path }) => [name, path]));
  }
  const folder = userTuningFolder();
  try {
    const scales = existsSync(folder) ? readdirSync(folder).filter((file) => /\.scl$/i.test(file)) : [];
    return new Map(scales.sort().map((file) => [file.slice(0, -'.scl'.length), join(folder, file)]));
  } catch (error) {
    throw fileError(error, 'list the tunings in', folder);
  }
}

/** Gives new files the next numbers. That of a deleted file is given out again only when no other is left. */
function numberUserFiles(menu: Menu, files: Map<string, string>): string[] {
  const record = readRecord();
  const names = record[menu];
  const before = JSON.stringify(names);
  for (const [name, path] of files) {
    if (names.includes(name) || (menu !== 'tuning' && kindOf(path) !== menu)) continue;
    const hasRoom = FIRST_USER_SLOT[menu] + names.length < SLOT_COUNT;
    const place = hasRoom ? names.length : names.findIndex((old) => !files.has(old));
    if (place >= 0) names[place] = name;
  }
  if (JSON.stringify(names) !== before) {
    mkdirSync(dirname(recordPath()), { recursive: true });
    writeFileAtomically(recordPath(), `${JSON.stringify(record, undefined, 2)}\n`);
  }
  return names;
}

/** The name in each slot; undefined where it is empty. */
export function slotNames(menu: Menu): (string | undefined)[] {
  const files = userFiles(menu);
  const own = numberUserFiles(menu, files).map((name) => (files.has(name) ? name : undefined));
  const first = FIRST_USER_SLOT[menu];
  return Array.from({ length: SLOT_COUNT }, (_, slot) =>
    slot < first ? FACTORY[menu][slot] : own[slot - first],
  );
}

function userPathAt(menu: Menu, slot: number): string {
  const path = userFiles(menu).get(slotNames(menu)[slot] ?? '');
  if (path) return path;
  throw new InputError(`${menu} slot ${slot} is empty. \`tautline plugin status\` lists the slots.`);
}

/** A factory slot always means the factory's file, even where the user has a preset of the same name. */
export function presetPathAt(kind: Kind, slot: number): string {
  const name = FACTORY[kind][slot];
  return name ? join(packageRoot, 'presets', `${name}.json`) : userPathAt(kind, slot);
}

/** A scale goes with the keymap of the same name, if there is one. */
export function tuningPathsAt(slot: number): TuningPaths {
  if (slot < FIRST_USER_SLOT.tuning) return {};
  const scale = userPathAt('tuning', slot);
  const keymaps = ['.kbm', '.KBM'].map((extension) => scale.replace(/\.scl$/i, extension));
  return { scale, keymap: keymaps.find((path) => existsSync(path)) };
}
