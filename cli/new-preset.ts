// Where a command puts a preset that it makes.
import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../engine/input-error.js';
import { fileError } from '../host-bridge/files/file-error.js';
import { printable } from '../host-bridge/files/printable.js';
import { PRESET_EXTENSION, userPresetFolder } from '../host-bridge/presets/catalogue.js';
import { refuseUnusable } from '../host-bridge/presets/create.js';

export function pathOfName(wantedName: string): string {
  const name = wantedName.replace(PRESET_EXTENSION, '').normalize();
  refuseUnusable(name);
  try {
    mkdirSync(userPresetFolder(), { recursive: true });
  } catch (error) {
    throw fileError(error, 'create the folder', userPresetFolder());
  }
  return join(userPresetFolder(), `${name}.json`);
}

export function requireNew(path: string, maker: string): void {
  let taken: boolean;
  try {
    accessSync(dirname(path), constants.W_OK);
    taken = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw fileError(error, 'write', path);
  }
  if (taken) throw new InputError(`${printable(path)} already exists, and ${maker} never replaces a file`);
}
