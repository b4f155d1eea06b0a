import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../engine/input-error.js';
import { writeFileAtomically } from '../files/atomic-file.js';
import { fileError } from '../files/file-error.js';
import { printable } from '../files/printable.js';
import { annotate } from './annotate.js';
import { JSON_SCHEMA_PATH, listPresets, PRESET_EXTENSION, userPresetFolder } from './catalogue.js';
import { loadPreset } from './load.js';

/** Needs no quoting in a shell or in `--programs`, and is a file name on every system. */
const SAFE_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,59}$/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** Throws unless `name` is fit for a new preset. */
export function refuseUnusable(name: string): void {
  const refusal = (reason: string): InputError =>
    new InputError(printable(`cannot name a preset "${name}": ${reason}`));
  if (!SAFE_NAME.test(name)) {
    throw refusal('use up to 60 letters, digits, "-" and "_", starting with a letter or digit');
  }
  if (WINDOWS_DEVICE.test(name)) throw refusal('Windows reserves that name');
  // Most macOS and Windows disks cannot tell names apart by case.
  const taken = listPresets().find((entry) => entry.name.normalize().toLowerCase() === name.toLowerCase());
  if (taken) throw refusal(`${taken.path} already exists`);
}

/** Writes a complete, commented copy of `from` to the user's folder. It never replaces a preset. */
export function createPreset(wantedName: string, from: string): { name: string; path: string } {
  const name = wantedName.replace(PRESET_EXTENSION, '').normalize();
  refuseUnusable(name);
  const original = loadPreset(from);
  const { $schema: _, ...fields } = original.preset;
  const text = annotate(
    { $schema: pathToFileURL(JSON_SCHEMA_PATH).href, ...fields },
    `${name}: a Tautline preset, started from ${printable(original.name)}. ` +
      `Hear it with \`tautline play --preset ${name}\`, which reloads it each time you save. ` +
      `Find mistakes with \`tautline check ${name}\`.`,
  );
  const path = join(userPresetFolder(), `${name}.json`);
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError(error, 'create the folder', dirname(path));
  }
  writeFileAtomically(path, text);
  return { name, path };
}
