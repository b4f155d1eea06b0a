import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { buildHost, type Message, RATE_HERTZ, type Stereo, type Studio } from './studio.js';

interface Run {
  midi?: Message[];
  input?: Stereo;
  /** A fixed block size. By default it is random, from 1 to 3000 frames. */
  block?: number;
  /** No faster than real time. */
  paced?: boolean;
}

export class Instance {
  constructor(
    private readonly host: ClapHost,
    private readonly id: number,
  ) {}

  ask(...words: (string | number)[]): Promise<string> {
    return this.host.ask(this.id, words.join(' '));
  }

  /** Gives commands that must succeed, one after another. */
  async obey(...commands: string[]): Promise<this> {
    for (const command of commands) expect(await this.ask(command), command).toBe('ok');
    return this;
  }

  async run(frames: number, { midi = [], input, block, paced = false }: Run = {}): Promise<Stereo> {
    const path = join(this.host.folder, `${this.id}.raw`);
    const messages = midi.map(([frame, ...bytes]) => `${frame} ${Buffer.from(bytes).toString('hex')}`);
    await this.obey(`midi ${messages.join(' ')}`);
    if (input) {
      const sides = [input.left, input.right];
      writeFileSync(
        path,
        Float32Array.from({ length: 2 * input.left.length }, (_, at) => sides[at % 2][at >> 1]),
      );
      await this.obey(`input ${path}`);
    }
    await this.obey(`run ${frames} ${block ?? 1} ${block ?? 3000} ${Number(paced)} ${path}`);
    const samples = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
    return { left: samples.filter((_, at) => at % 2 === 0), right: samples.filter((_, at) => at % 2 === 1) };
  }
}

/** The process of clap-host.cc, started as from a desktop: no Node on its PATH. */
export class ClapHost {
  stderr = '';
  private readonly waiting = new Map<number, (reply: string) => void>();
  private instanceCount = 0;

  static async start(studio: Studio, plugin = 'Tautline'): Promise<ClapHost> {
    const program = await buildHost('clap-host.cc');
    const env = { HOME: studio.home, XDG_DATA_HOME: studio.env.XDG_DATA_HOME, PATH: '/nowhere' };
    return new ClapHost(spawn(program, [join(studio.home, '.clap', `${plugin}.clap`)], { env }), studio.home);
  }

  private constructor(
    readonly child: ChildProcessWithoutNullStreams,
    readonly folder: string,
  ) {
    const strayLines: string[] = [];
    child.stderr.on('data', (text) => (this.stderr += text));
    child.on('close', () => {
      for (const resolve of this.waiting.values()) resolve(`the host ended: ${this.stderr}`);
    });
    createInterface(child.stdout).on('line', (line) => {
      const [, id, reply] = line.match(/^(\d+) (.*)$/) ?? [];
      if (id) this.waiting.get(Number(id))?.(reply);
      else strayLines.push(line);
    });
    onTestFinished(async () => {
      await this.kill();
      expect(strayLines, 'what the plugin printed to stdout').toEqual([]);
    });
  }

  ask(id: number, command: string): Promise<string> {
    this.child.stdin.write(`${id} ${command}\n`);
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  open(...commands: string[]): Promise<Instance> {
    return new Instance(this, this.instanceCount++).obey('open', ...commands);
  }

  /** An active instance that has been told it is bouncing. */
  bounce(...commands: string[]): Promise<Instance> {
    return this.open('offline 1', ...commands, `activate ${RATE_HERTZ}`);
  }

  async kill(): Promise<void> {
    if (this.child.kill('SIGKILL')) await once(this.child, 'exit');
  }

  /** The ids of the host's child processes, ended ones that it has not reaped included. */
  engines(): number[] {
    return readdirSync('/proc')
      .map(Number)
      .filter((id) => id > 0 && processStatus(id)?.parent === this.child.pid);
  }

  holdings(): { descriptors: number; sharedMappings: number } {
    return {
      descriptors: readdirSync(`/proc/${this.child.pid}/fd`).length,
      sharedMappings: readFileSync(`/proc/${this.child.pid}/maps`, 'utf8').split('memfd:').length - 1,
    };
  }
}

export function processStatus(id: number): { state: string; parent: number } | undefined {
  try {
    const [state, parent] = readFileSync(`/proc/${id}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return { state, parent: Number(parent) };
  } catch {
    return undefined;
  }
}
