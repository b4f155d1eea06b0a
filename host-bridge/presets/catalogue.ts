import { existsSync, readdirSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { InputError } from '../../engine/input-error.js';
import { fileError } from '../files/file-error.js';
import { printable } from '../files/printable.js';
import { packageRoot } from '../package-root.js';
import { FACTORY_PROGRAMS } from './programs.js';
import { didYouMean } from './suggest.js';

export interface PresetEntry {
  name: string;
  path: string;
  source: 'factory' | 'user';
}

export const PRESET_EXTENSION = /\.jsonc?$/i;
const FACTORY_FOLDER = join(packageRoot, 'presets');
export const JSON_SCHEMA_PATH: string = join(FACTORY_FOLDER, 'preset.schema.json');

export function userPresetFolder(): string {
  return join(envPaths('tautline', { suffix: '' }).data, 'presets');
}

function entriesIn(folder: string, source: PresetEntry['source']): PresetEntry[] {
  if (!existsSync(folder)) return [];
  try {
    return readdirSync(folder)
      .filter((file) => PRESET_EXTENSION.test(file) && !/^\.|\.schema\.json$/.test(file))
      .sort()
      .map((file) => ({ name: file.replace(PRESET_EXTENSION, ''), path: join(folder, file), source }));
  } catch (error) {
    throw fileError(error, 'list the presets in', folder);
  }
}

function factoryEntries(): PresetEntry[] {
  const program = ({ name }: PresetEntry): number =>
    FACTORY_PROGRAMS.includes(name) ? FACTORY_PROGRAMS.indexOf(name) : FACTORY_PROGRAMS.length;
  return entriesIn(FACTORY_FOLDER, 'factory').sort((a, b) => program(a) - program(b));
}

/**
 * Factory presets in program order, then the user's. A user's preset takes the place of a factory one
 * of the same name, so that a new release never changes what one of their names means.
 */
export function listPresets(): PresetEntry[] {
  const entries = [...factoryEntries(), ...entriesIn(userPresetFolder(), 'user')];
  return [...new Map(entries.map((entry) => [entry.name, entry])).values()];
}

/** The file that a name or path stands for. `referrer` is the preset file whose `extends` gives it. */
export function findPreset(nameOrPath: string, referrer?: string): string {
  const path =
    referrer === undefined || isAbsolute(nameOrPath)
      ? nameOrPath
      : join(dirname(referrer), nameOrPath.replaceAll('\\', '/'));
  if (/[/\\]/.test(nameOrPath)) return path;
  if (PRESET_EXTENSION.test(nameOrPath) && existsSync(path)) return path;

  const fromFactory = referrer !== undefined && resolve(dirname(referrer)) === FACTORY_FOLDER;
  const entries = fromFactory ? factoryEntries() : listPresets();
  const isNamed = ({ name }: PresetEntry): boolean => name.normalize() === nameOrPath.normalize();
  const entry = entries.find(isNamed);
  if (entry) {
    // A user's cello.json that extends "cello" means the factory's.
    const ownName = referrer !== undefined && resolve(referrer) === resolve(entry.path);
    return ownName ? (factoryEntries().find(isNamed) ?? entry).path : entry.path;
  }

  const names = entries.map(({ name }) => name);
  const shown = `"${printable(nameOrPath)}"`;
  if (PRESET_EXTENSION.test(nameOrPath)) {
    const hint = didYouMean(nameOrPath.replace(PRESET_EXTENSION, ''), names);
    throw new InputError(`there is no preset file ${shown}.${hint}`);
  }
  const hint = didYouMean(nameOrPath, existsSync(`${path}.json`) ? [`${nameOrPath}.json`] : names);
  throw new InputError(`there is no preset named ${shown}.${hint} Presets: ${printable(names.join(', '))}.`);
}
