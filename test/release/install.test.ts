// Installs the package as a user would, into an empty folder outside the clone.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-encode.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { Rig } from '../live/rig.js';
import { need, needPrograms } from '../support/programs.js';
import { readWav } from '../support/wav.js';

const LONG = { timeout: 900_000 };
const NO_COMPILER = { CXX: '/nonexistent/c++', CC: '/nonexistent/cc' };
const scratch = mkdtempSync(join(tmpdir(), 'tautline install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// What `npm test` sets would point a second npm at the clone.
const outside = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix|command)/.test(name),
  ),
);
const run = (cwd, program, args, env = {}) =>
  promisify(execFile)(program, args, { cwd, env: { ...outside, ...env }, maxBuffer: 1e8 });
const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

class Project {
  readonly folder: string;
  readonly bin: string;
  readonly env: Record<string, string>;

  constructor(name: string, env = {}) {
    this.folder = join(scratch, name);
    this.bin = join(this.folder, 'node_modules/.bin/tautline');
    const home = Object.fromEntries(
      ['DATA', 'CACHE', 'CONFIG'].map((kind) => [`XDG_${kind}_HOME`, join(this.folder, kind)]),
    );
    this.env = { ...home, ...env };
  }

  async install(source: string) {
    mkdirSync(this.folder);
    writeFileSync(join(this.folder, 'package.json'), '{ "type": "module" }');
    await run(
      this.folder,
      'npm',
      ['install', '--no-audit', '--no-fund', '--prefer-offline', source],
      this.env,
    );
  }

  tautline(...args: string[]) {
    return run(this.folder, this.bin, args, this.env);
  }

  /** Resolves to what the command said. */
  async render() {
    const messages = [{ seconds: 0, bytes: Uint8Array.of(0x90, 57, 100) }];
    writeFileSync(join(this.folder, 'a.mid'), encodeMidiFile({ messages, endSeconds: 0.3 }));
    const { stderr } = await this.tautline(
      'render',
      'a.mid',
      '-p',
      'nylon-guitar',
      '--out',
      'a.wav',
      '--tail',
      '0',
    );
    expect(peak(readWav(join(this.folder, 'a.wav')).left)).toBeGreaterThan(0.02);
    return stderr;
  }

  start(args: string[], env = {}) {
    const child = spawn(this.bin, args, { cwd: this.folder, env: { ...outside, ...this.env, ...env } });
    const output = { text: '' };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output.text += chunk));
    const exited = once(child, 'exit');
    onTestFinished(async () => void (child.kill('SIGINT') && (await exited)));
    return async (pattern: RegExp) => {
      await vi.waitFor(() => expect(output.text).toMatch(pattern), 30_000);
      return output.text.match(pattern)[0];
    };
  }
}

let tarball: string;
let packed: string[];

beforeAll(async () => {
  const [pack] = JSON.parse(
    (await run(packageRoot, 'npm', ['pack', '--json', '--pack-destination', scratch])).stdout,
  );
  tarball = join(scratch, pack.filename);
  packed = pack.files.map(({ path }) => path);
}, LONG.timeout);

/** A repository of the files as they stand, committed or not. */
function gitUrl(): string {
  const folder = join(tmpdir(), `tautline-git-${process.pid}`);
  const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });
  const files = git(packageRoot, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && existsSync(join(packageRoot, name)))) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    copyFileSync(join(packageRoot, file), join(folder, file));
  }
  onTestFinished(() => rmSync(folder, { recursive: true }));
  git(folder, 'init', '-q');
  git(folder, 'add', '-A');
  git(folder, '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'All');
  return `git+file://${folder}`;
}

test('the package holds no test, bench or reproduction', () => {
  expect(packed).toContain('dist/studio/page/index.html');
  expect(packed.filter((path) => /^(test|build|dist\/bench|dist\/analysis\/reproduce)\//.test(path))).toEqual(
    [],
  );
});

describe.each([
  ['npm pack', () => tarball],
  ['a git URL', gitUrl],
])('installed from %s', (name, source) => {
  const project = new Project(name);

  test('it renders on the native kernels', LONG, async (context) => {
    needPrograms(context, 'git', 'g++', 'make', 'python3');
    await project.install(source());
    expect(await project.render()).not.toMatch(/TypeScript kernels/);
  });

  test('it plays through JACK', async (context) => {
    const rig = await Rig.start(context);
    await project.start(['play', '--demo'], rig.env)(/Playing .* Hz/);
    await vi.waitFor(async () => expect(peak(await rig.listen(1))).toBeGreaterThan(0.01), 20_000);
  });

  test('the studio serves its page', async () => {
    const url = await project.start(['studio', '--no-open', '--browser-sound', '--port', '0'])(/http:\S+/);
    const [, script] = (await (await fetch(url)).text()).match(/src="([^"]+\.js)"/);
    expect((await fetch(new URL(script, url))).status).toBe(200);
  });

  test('the plugins build, and a host finds them', LONG, async (context) => {
    need(context, existsSync('/usr/share/dpf'), 'dpf-source');
    needPrograms(context, 'lv2ls');
    const folder = join(project.folder, 'plugins');
    // One cache for both, as two versions on one machine would have.
    project.env.XDG_CACHE_HOME = join(scratch, 'cache');
    await project.tautline('plugin', 'install', '--dir', folder);
    expect(
      (await run(folder, 'lv2ls', [], { LV2_PATH: folder })).stdout.match(/tautline/gi).length,
    ).toBeGreaterThan(1);
    expect((await project.tautline('plugin', 'status', '--dir', folder)).stdout).toContain(project.folder);
  });

  test('the library imports, with its types', async () => {
    const program = `import { renderNotes, type Sound } from 'tautline';
      import { type Analysis, analyse } from 'tautline/analysis';
      const sound: Sound = renderNotes([{ key: 60, startSeconds: 0, durationSeconds: 0.5 }], { preset: 'cello', tailSeconds: 0 });
      const modes: Analysis = analyse('modes', 'steel-guitar', { key: 45 });
      // @ts-expect-error: the types are real ones
      export const wrong: string = sound.sampleRateHertz;
      console.log(sound.left.length, Math.round(Number(modes.rows[0].hertz)));`;
    writeFileSync(join(project.folder, 'use.ts'), program);
    const tsc = join(packageRoot, 'node_modules/typescript/bin/tsc');
    await run(project.folder, process.execPath, [tsc, '--strict', '--module', 'nodenext', 'use.ts']);
    expect((await run(project.folder, process.execPath, ['use.js'], project.env)).stdout).toMatch(
      /24000.*110/,
    );
  });
});

test(
  'with no compiler it installs, renders on the TypeScript kernels, and says how to get more',
  LONG,
  async () => {
    const project = new Project('no compiler', NO_COMPILER);
    await project.install(tarball);
    expect(await project.render()).toMatch(/tautline build.*TypeScript kernels/);
    expect((await project.tautline('devices')).stdout).toMatch(/Missing:.*not built.*g\+\+.*tautline build/s);
    await expect(project.tautline('build')).rejects.toThrow(/need \/nonexistent\/c\+\+/);
    expect(
      JSON.parse(readFileSync(join(project.folder, 'package.json'), 'utf8')).dependencies,
    ).toHaveProperty('tautline');
  },
);
