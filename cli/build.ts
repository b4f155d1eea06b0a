import { join } from 'node:path';
import type { Command } from 'commander';
import { packageRoot } from '../host-bridge/package-root.js';
import { say } from './messages.js';
import { addExamples } from './options.js';

async function runBuild(): Promise<void> {
  const { spawnSync } = await import('node:child_process');
  const script = join(packageRoot, 'scripts/setup.mjs');
  const { status } = spawnSync(process.execPath, [script, '--addons-only'], { stdio: 'inherit' });
  if (status === 0) say('The native addons are ready.');
  else process.exitCode = 1;
}

export function addBuildCommand(program: Command): void {
  const command = program
    .command('build')
    .description('compile the native addons, if installing could not')
    .action(runBuild);
  addExamples(command, ['tautline build']);
}
