import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packageRoot } from '../../host-bridge/package-root.js';

/** The built command, to be run with `process.execPath`. */
export const CLI_PATH = join(packageRoot, 'dist', 'cli', 'main.js');

/** An empty folder that is removed when the current test ends. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tautline-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An environment whose user presets lie under `home` on every system. */
export function homeEnvironment(home: string): NodeJS.ProcessEnv {
  return { ...process.env, HOME: home, XDG_DATA_HOME: join(home, 'data'), LOCALAPPDATA: join(home, 'data') };
}

/** Runs the built command in `cwd`, which is also its home, so that it never sees real user presets. */
export function runCli(args: (string | number)[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const { cwd = scratchFolder(), env } = options;
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI_PATH, ...args.map(String)], {
    cwd,
    env: { ...homeEnvironment(cwd), ...env },
    encoding: 'utf8',
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}
