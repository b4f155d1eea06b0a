// The part of the plugin that knows no format, and so needs no DPF.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { writeFileAtomically } from '../../host-bridge/files/atomic-file.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { FIRST_USER_SLOT, type Menu, slotNames } from '../node/slots.js';
import { type Compiler, digest, digestOfHeaders } from './compiler.js';

export const SOURCE_FOLDER: string = join(packageRoot, 'plugin');
export const ENGINE_PATH: string = join(packageRoot, 'dist/plugin/node/main.js');
/** An installed package may not be the user's to write in. */
export const CACHE_FOLDER: string = existsSync(join(packageRoot, 'tsconfig.json'))
  ? join(packageRoot, 'build/plugin')
  : join(envPaths('tautline', { suffix: '' }).cache, 'plugin');

const SHELL_FOLDER = join(SOURCE_FOLDER, 'shell');
const BRIDGE_FOLDER = join(SOURCE_FOLDER, 'bridge');

/** Every byte that is not plainly safe is escaped, so that no name or path can become code. */
function cppString(text: string): string {
  const escaped = [...Buffer.from(text)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[\w ./-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

/** DPF copies a label into Turtle without escaping it, and into VST3 only if it is ASCII. */
function plainLabel(name: string): string {
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["\\]/gu, '_')
    .slice(0, 100);
}

function labelsOf(menu: Menu): string {
  const labels = slotNames(menu).map(
    (name, slot) => `${slot} ${plainLabel(name ?? (slot < FIRST_USER_SLOT[menu] ? '-' : 'user'))}`,
  );
  return `{${labels.map(cppString).join(', ')}}`;
}

/** The definition of what plugin/shell/installation.h declares. */
export function installationSource(): string {
  const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
  return `#include "installation.h"
const tautline::Installation tautline::kInstallation = {
  ${cppString(process.execPath)},
  ${cppString(ENGINE_PATH)},
  {${version.match(/\d+/g).slice(0, 3).join(', ')}},
  {${labelsOf('instrument')},
   ${labelsOf('effect')}},
  ${labelsOf('tuning')}};
`;
}

export function coreHeaders(): string {
  return digestOfHeaders(SHELL_FOLDER, BRIDGE_FOLDER);
}

export function compileCore(compiler: Compiler): Promise<string>[] {
  const installation = installationSource();
  const installationPath = join(compiler.cacheFolder, `${digest([installation])}.cc`);
  writeFileAtomically(installationPath, installation);
  const sources = readdirSync(SHELL_FOLDER)
    .filter((name) => name.endsWith('.cc'))
    .map((name) => join(SHELL_FOLDER, name));
  const headers = coreHeaders();
  return [...sources, join(BRIDGE_FOLDER, 'system-linux.cc'), installationPath].map((source) =>
    compiler.compile(source, headers, ['-Wall', '-Wextra', `-I${SHELL_FOLDER}`]),
  );
}
