import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { packageRoot } from '../../host-bridge/package-root.js';

const COPIED = 'package.json tsconfig.json binding.gyp dist engine host-bridge plugin presets test'.split(
  ' ',
);
const PREFIX = dirname(dirname(process.execPath));

export interface Outcome {
  succeeded: boolean;
  output: string;
}

export const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

export async function expectSuccess(running: Promise<Outcome>): Promise<string> {
  const { succeeded, output } = await running;
  expect(succeeded, output).toBe(true);
  return output;
}

/** The package in a scratch folder, where it can be built in another way, or spoilt. It lasts for one test file. */
export class Copy {
  readonly folder = mkdtempSync(join(tmpdir(), 'tautline-copy-'));
  /** A script that stands in for Node. */
  readonly node = this.path('node');

  constructor(readonly env: NodeJS.ProcessEnv = {}) {
    afterAll(() => rmSync(this.folder, { recursive: true }));
    for (const name of COPIED) cpSync(join(packageRoot, name), this.path(name), { recursive: true });
    symlinkSync(join(packageRoot, 'node_modules'), this.path('node_modules'));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  async run(program: string, ...args: string[]): Promise<Outcome> {
    const env = { ...process.env, NO_COLOR: '1', ...this.env };
    const child = spawn(program, args, { cwd: this.folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const [status] = await once(child, 'close');
    return { succeeded: status === 0, output };
  }

  /** Builds the addons from binding.gyp. A second call compiles only what has changed. */
  async buildAddons(...options: string[]): Promise<void> {
    if (!existsSync(this.path('build/Makefile'))) {
      const gyp =
        process.env.npm_config_node_gyp ??
        join(PREFIX, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
      if (existsSync(join(PREFIX, 'include/node'))) options.push(`--nodedir=${PREFIX}`);
      await expectSuccess(this.run(process.execPath, gyp, 'configure', ...options));
    }
    await expectSuccess(this.run('make', '-C', 'build', '-j3'));
  }

  /** Makes `node` a shell command. The tests run on it, and so does every Node that they start. */
  standInForNode(command: string): void {
    const preload = this.path('stand-in.cjs');
    const becomeNode = `process.execPath = ${JSON.stringify(this.node)};`;
    writeFileSync(preload, `${becomeNode} delete process.env.LD_PRELOAD;`);
    writeFileSync(this.node, `#!/bin/sh\n${command} --require ${quoted(preload)} "$@"\n`, { mode: 0o755 });
    const include = ['test/**/*.{test,inner}.ts'];
    const test = { include, maxWorkers: 2, testTimeout: 600_000, hookTimeout: 600_000, cache: false };
    writeFileSync(this.path('vitest.config.js'), `${becomeNode} export default ${JSON.stringify({ test })};`);
  }

  vitest(...args: string[]): Promise<Outcome> {
    return this.run(process.execPath, 'node_modules/vitest/vitest.mjs', 'run', ...args);
  }

  /** Spoils a file until the current test ends. */
  plant(name: string, sound: string, faulty: string): void {
    const text = readFileSync(this.path(name), 'utf8');
    expect(text, name).toContain(sound);
    writeFileSync(this.path(name), text.replace(sound, faulty));
    onTestFinished(() => writeFileSync(this.path(name), text));
  }
}
