import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { packageRoot } from '../../host-bridge/package-root.js';
import { Compiler, digestOfHeaders } from '../../plugin/install/compiler.js';
import { CACHE_FOLDER } from '../../plugin/install/core.js';
import { needPrograms } from '../support/programs.js';

/** Compiles a program from these files of the package, or finds it in the cache. */
export function buildProgram(context: TestContext, ...sources: string[]): Promise<string> {
  needPrograms(context, 'g++');
  const compiler = new Compiler(CACHE_FOLDER);
  const headers = digestOfHeaders(join(packageRoot, 'plugin/shell'));
  return compiler.link(
    sources.map((source) => compiler.compile(join(packageRoot, source), headers, ['-O0'])),
  );
}

/** What the plugin's shell makes of each saved state. The strings hold a byte in each character. */
export async function restoreInShell(context: TestContext, states: string[]) {
  const program = await buildProgram(context, 'test/reliability/choices.cc', 'plugin/shell/choices.cc');
  const input = Buffer.from(states.map((state) => `${state}\0`).join(''), 'latin1');
  const fields = execFileSync(program, { input, maxBuffer: Infinity }).toString('latin1').split('\0');
  return states.map((_, index) => {
    const [preset, tuning, sound, saved] = fields.slice(4 * index, 4 * index + 4);
    return { slots: [Number(preset), Number(tuning)], sound, saved };
  });
}
