import { basename, resolve } from 'node:path';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { findPreset, PRESET_EXTENSION } from './catalogue.js';
import { mergeChain, readChain } from './chain.js';
import { explainIssues } from './explain.js';

export interface LoadedPreset {
  name: string;
  /** Absolute paths of the preset and of all that it extends. */
  files: string[];
  preset: Preset;
  /** For the preset's author; none affects the sound. */
  warnings: string[];
}

/** Throws `InputError`, with one line for each problem. */
export function loadPreset(nameOrPath: string): LoadedPreset {
  const path = findPreset(nameOrPath);
  const chain = readChain(path);
  const data = mergeChain(chain);
  const result = presetSchema.safeParse(data);
  if (!result.success) throw explainIssues(result.error.issues, data, chain);
  return {
    name: basename(path).replace(PRESET_EXTENSION, ''),
    files: chain.map((source) => resolve(source.path)),
    preset: result.data,
    warnings: chain.flatMap(({ path, encodingWarning }) =>
      encodingWarning ? `${path}: ${encodingWarning}` : [],
    ),
  };
}
