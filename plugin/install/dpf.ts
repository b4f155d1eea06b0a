import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import { DPF_FIXES } from './dpf-fixes.js';

export const SYSTEM_DPF_FOLDER = '/usr/share/dpf';
export const TTL_GENERATOR = 'utils/lv2-ttl-generator/lv2_ttl_generator.c';

const ADVICE = 'Run: sudo apt install dpf-source\nor name a copy of DPF 1.6 with --dpf FOLDER.';

/** The parts of DPF that the build needs, mended, by their paths in it. The folder itself is only read. */
export function readDpf(folder: string): Map<string, string> {
  if (!['distrho/DistrhoPlugin.hpp', TTL_GENERATOR].every((path) => existsSync(join(folder, path)))) {
    throw new InputError(`the plugin is built with DPF, which is not in ${resolve(folder)}.\n${ADVICE}`);
  }
  const paths = readdirSync(join(folder, 'distrho'), { recursive: true, encoding: 'utf8' })
    .map((path) => join('distrho', path))
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort();
  const files = new Map(
    [...paths, TTL_GENERATOR].map((path) => [path, readFileSync(join(folder, path), 'utf8')]),
  );
  for (const { file, find, replace, optional } of DPF_FIXES) {
    const path = join('distrho', file);
    const text = files.get(path) ?? '';
    if (text.search(find) >= 0) files.set(path, text.replace(find, replace));
    else if (!optional) {
      throw new InputError(
        `${resolve(folder, path)} is from a version of DPF that Tautline does not know.\n${ADVICE}`,
      );
    }
  }
  return files;
}
