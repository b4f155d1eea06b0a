import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../engine/input-error.js';

const FLAGS = ['-std=c++17', '-O2', '-fPIC', '-fvisibility=hidden', '-pthread', '-DNDEBUG'];

export function digest(parts: Iterable<string>): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length} ${part}`);
  return hash.digest('hex').slice(0, 20);
}

export function digestOfHeaders(...folders: string[]): string {
  const headers = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.h'))
      .map((name) => join(folder, name)),
  );
  return digest(headers.sort().map((path) => readFileSync(path, 'utf8')));
}

export async function runTool(program: string, args: string[], cwd?: string): Promise<void> {
  try {
    await promisify(execFile)(program, args, { cwd });
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new InputError(`the plugin did not build:\n${stderr?.trim() || message}`);
  }
}

/** Runs the C++ compiler on every core, and keeps each result under a name made from its inputs. */
export class Compiler {
  private readonly command = (process.env.CXX?.trim() || 'g++').split(/\s+/);
  private readonly version: string;
  private readonly queues: Promise<unknown>[] = Array.from(
    { length: availableParallelism() },
    async () => {},
  );
  private jobCount = 0;

  constructor(readonly cacheFolder: string) {
    const [program, ...args] = this.command;
    const { status, stdout } = spawnSync(program, [...args, '--version'], { encoding: 'utf8' });
    if (status !== 0) {
      throw new InputError(
        `the plugin needs a C++ compiler, and ${program} does not run.\nRun: sudo apt install g++`,
      );
    }
    this.version = stdout;
    mkdirSync(cacheFolder, { recursive: true });
  }

  /** `headers` is a digest of all that the source includes, apart from the system's. */
  compile(source: string, headers: string, flags: string[] = []): Promise<string> {
    return this.make('.o', [readFileSync(source, 'utf8'), headers], ['-c', ...flags, source]);
  }

  async link(objects: Promise<string>[], flags: string[] = []): Promise<string> {
    return this.make('.bin', [], [...(await Promise.all(objects)), '-s', '-ldl', ...flags]);
  }

  private async make(extension: string, inputs: string[], args: string[]): Promise<string> {
    const path = join(
      this.cacheFolder,
      digest([this.version, ...this.command, ...FLAGS, ...inputs, ...args]) + extension,
    );
    if (existsSync(path)) return path;
    const [program, ...firstArgs] = this.command;
    // Another build may share the cache, so a file appears there only when it is whole.
    const unfinished = `${path}.${process.pid}.${this.jobCount}`;
    const queue = this.jobCount++ % this.queues.length;
    const job = this.queues[queue].then(() =>
      runTool(program, [...firstArgs, ...FLAGS, ...args, '-o', unfinished]),
    );
    this.queues[queue] = job;
    try {
      await job;
      renameSync(unfinished, path);
    } finally {
      rmSync(unfinished, { force: true });
    }
    return path;
  }
}
