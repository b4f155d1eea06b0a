import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI_PATH, homeEnvironment } from '../support/cli.js';

export const PATIENCE = { timeout: 40_000, interval: 50 };

/** A running `tautline studio` with a home of its own, and a MIDI keyboard named Keys. */
export class Studio {
  url = '';
  stderr = '';
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), 'tautline-test-')));
  readonly folder = join(
    this.home,
    process.platform === 'darwin' ? 'Library/Application Support' : 'data',
    'tautline/presets',
  );
  private readonly child: ChildProcess;

  static async start(flags = ['--browser-sound'], env: NodeJS.ProcessEnv = {}): Promise<Studio> {
    const studio = new Studio(flags, env);
    const [first] = await Promise.race([
      once(studio.child.stdout as NodeJS.ReadableStream, 'data'),
      once(studio.child, 'exit'),
    ]);
    studio.url = String(first).trim();
    expect(studio.url, studio.stderr).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    studio.child.send({ ports: ['Keys'] });
    return studio;
  }

  private constructor(flags: string[], env: NodeJS.ProcessEnv) {
    const preload = ['--import', new URL('../live/remote-control.mjs', import.meta.url).href];
    this.child = spawn(
      process.execPath,
      [...preload, CLI_PATH, 'studio', '--port', '0', '--no-open', ...flags],
      {
        env: { ...homeEnvironment(this.home), XDG_CONFIG_HOME: join(this.home, 'config'), ...env },
        stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      },
    );
    this.child.stderr?.on('data', (text) => (this.stderr += text));
  }

  get origin(): string {
    return new URL(this.url).origin;
  }

  midi(...bytes: number[]): void {
    this.child.send({ port: 'Keys', bytes });
  }

  writePreset(name: string, text: string | Buffer): string {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, `${name}.json`), text);
    return join(this.folder, `${name}.json`);
  }

  async ask(action: string, request: object = {}) {
    const body = request instanceof Uint8Array ? request : JSON.stringify(request);
    const response = await fetch(`${this.url}api/${action}`, {
      method: 'POST',
      headers: { origin: this.origin },
      body,
    });
    return {
      status: response.status,
      body: JSON.parse((await response.text()).trim().split('\n').at(-1) ?? ''),
    };
  }

  async stop(): Promise<void> {
    const exited = once(this.child, 'exit');
    if (this.child.kill('SIGINT')) await exited;
    rmSync(this.home, { recursive: true, force: true });
    expect(this.child.exitCode, this.stderr).toBe(0);
  }
}
