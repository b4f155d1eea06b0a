import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { largestDifference, peakOf, put, SMALL_PRESET, sequenceOf } from '../files/fixtures.js';
import { CLI_PATH, runCli, scratchFolder } from '../support/cli.js';
import { readWav } from '../support/wav.js';

const RENDER = ['render', 'in.mid', '--preset', 'small.json', '--out', 'out.wav'];
const FILES = ['in.mid', 'out.wav', 'small.json'];
const NOTE = [0, 0x90, 60, 100];

function setUp(sequence = sequenceOf(0.25, NOTE)) {
  const cwd = scratchFolder();
  put(cwd, 'in.mid', encodeMidiFile(sequence));
  put(cwd, 'small.json', SMALL_PRESET);
  const out = put(cwd, 'out.wav', 'earlier');
  const render = (...flags: (string | number)[]) => runCli([...RENDER, ...flags], { cwd });
  const sound = (...flags: (string | number)[]) => {
    expect(render('--tail', 0, '--bits', '32f', ...flags).status).toBe(0);
    return readWav(out).left;
  };
  const expectUntouched = (...extra: string[]) => {
    expect(readFileSync(out, 'utf8')).toBe('earlier');
    expect(readdirSync(cwd).sort()).toEqual([...FILES, ...extra].sort());
  };
  return { cwd, out, render, sound, expectUntouched };
}

test('by default: 24 bits at 48 kHz, a ring-out, and no progress in a pipe', () => {
  const { out, render } = setUp();
  const { status, stdout, stderr } = render();
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toMatch(/^Wrote out\.wav: [\d.]+ s, peak -[\d.]+ dBFS$/m);
  expect(stderr).not.toContain('\r');
  const wav = readWav(out);
  expect(wav).toMatchObject({ sampleRateHertz: 48000, bits: 24, channels: 2 });
  expect(peakOf(wav.left)).toBeGreaterThan(0.01);
  expect(peakOf(wav.left.subarray(-480))).toBeLessThan(1e-4);
});

test('the format flags reach the file', () => {
  const { out, render } = setUp();
  expect(render('--sample-rate', 96000, '--bits', 16, '--tail', 0.5, '--block', 37).status).toBe(0);
  expect(readWav(out)).toMatchObject({ sampleRateHertz: 96000, bits: 16, frames: 72000 });
});

test('each sound flag reaches the engine', () => {
  const notes = [
    [0, 0x91, 60, 80],
    [0.1, 0x91, 64, 80],
  ];
  const { cwd, sound } = setUp(sequenceOf(0.25, [0, 0xc1, 1], [0, 0xe1, 0, 70], ...notes));
  put(cwd, 'five.scl', 'Five equal steps\n5\n240.\n480.\n720.\n960.\n2/1\n');
  put(cwd, 'low.kbm', '0\n0\n127\n60\n69\n415\n0\n');
  put(cwd, 'struck.json', { extends: 'small.json', parts: { pluck: { type: 'hammer', on: 'string' } } });
  const plain = sound();
  const changes = ['--dry', '--mpe', '--voices=mono', '--tuning=five.scl', '--keymap=low.kbm'];
  for (const flag of [...changes, '--programs=small.json,struck.json']) {
    expect(largestDifference(sound(flag), plain), flag).toBeGreaterThan(1e-3);
  }
  expect(largestDifference(sound('--kernels', 'ts'), plain)).toBeLessThan(1e-3);
});

test('a file that is cut short plays, with a warning', () => {
  const { cwd, out, render } = setUp();
  put(cwd, 'in.mid', encodeMidiFile(sequenceOf(1, NOTE, [0.2, 0x80, 60, 0])).subarray(0, -2));
  expect(render().stderr).toContain('warning: in.mid: track 1 is cut short');
  expect(peakOf(readWav(out).left)).toBeGreaterThan(0.01);
});

test.each([
  [2, ['--sample-rate', '8000'], 'from 22050 to 192000'],
  [2, ['--block', '1.5'], 'a whole number'],
  [2, ['--tail', ''], 'a number from 0'],
  [2, ['--bits', '8'], '16, 24, 32f'],
  [2, ['--dyr'], 'Did you mean --dry'],
  [2, ['--channel', '0=cello'], 'from 1 to 16'],
  [2, ['--channel', '2-4=cello', '--channel', '3=violin'], 'Channel 3 is given twice'],
  [1, ['--preset', 'celo'], 'Did you mean "cello"?'],
  [1, ['--tuning', 'gone.scl'], 'gone.scl: no such file'],
  [1, ['--out', '.'], 'it is a folder'],
  [1, ['--out', './in.mid'], 'would replace the input in.mid'],
  [1, ['--sample-rate', '192000', '--bits', '32f', '--tail', '3000'], 'holds 4 GB, which is 46.6 minutes'],
])('exit %i and nothing changed for %j', (code, flags, message) => {
  const { render, expectUntouched } = setUp();
  const { status, stdout, stderr } = render(...flags);
  expect({ status, stdout }).toEqual({ status: code, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expectUntouched();
});

test('without --preset, a channel that has notes needs an instrument', () => {
  const { cwd } = setUp();
  const { status, stderr } = runCli(['render', 'in.mid', '--channel', '2=cello', '-o', 'out.wav'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('the notes on channel 1 have no instrument')]);
});

test('an output that is another name for an extended preset is refused', () => {
  const { cwd, render } = setUp();
  put(cwd, 'child.json', { extends: 'small.json' });
  linkSync(join(cwd, 'small.json'), join(cwd, 'alias.wav'));
  expect(render('--preset', 'child.json', '--out', 'alias.wav').stderr).toContain('would replace the input');
});

test('without the addon it plays and says so, unless native kernels were asked for', () => {
  const { cwd, out } = setUp();
  const copy = scratchFolder();
  for (const name of ['dist', 'package.json'])
    cpSync(join(packageRoot, name), join(copy, name), { recursive: true });
  symlinkSync(join(packageRoot, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const run = (...flags: string[]) =>
    spawnSync(process.execPath, [join(copy, 'dist/cli/main.js'), ...RENDER, ...flags], {
      cwd,
      encoding: 'utf8',
    });
  expect(run('--kernels', 'native')).toMatchObject({ status: 1, stderr: expect.stringContaining('missing') });
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining('TypeScript kernels') });
  expect(peakOf(readWav(out).left)).toBeGreaterThan(0.01);
});

describe.skipIf(process.platform === 'win32')('with POSIX signals, limits and pipes', () => {
  test.each([
    ['SIGINT', ['--channel', '2=./small.json']],
    ['SIGTERM', []],
  ] as const)('%s leaves no trace, with the flags %j', async (signal, flags) => {
    const { cwd, expectUntouched } = setUp(sequenceOf(10_000, NOTE, [0, 0x91, 64, 100]));
    const child = spawn(process.execPath, [CLI_PATH, ...RENDER, ...flags], { cwd, stdio: 'ignore' });
    const exit = once(child, 'exit');
    try {
      await vi.waitUntil(() => readdirSync(cwd).length > FILES.length, { timeout: 60_000, interval: 10 });
    } finally {
      child.kill(signal);
    }
    expect(await exit).toEqual([null, signal]);
    expectUntouched();
  });

  test('running out of room leaves no trace', () => {
    const { cwd, expectUntouched } = setUp(sequenceOf(5, NOTE));
    const args = ['-c', 'ulimit -f 300 && exec "$@"', 'sh', process.execPath, CLI_PATH, ...RENDER];
    const { status, stderr } = spawnSync('sh', args, { cwd, encoding: 'utf8' });
    expect(stderr).toContain('error: cannot write out.wav: file too large');
    expect(status).toBe(1);
    expectUntouched();
  });

  test('a pipe is written to, not replaced', async () => {
    const { cwd } = setUp();
    const pipe = join(cwd, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const args = [CLI_PATH, ...RENDER, '--out', pipe, '--tail', '0'];
    const [stream] = await Promise.all([
      readFile(pipe),
      promisify(execFile)(process.execPath, args, { cwd }),
    ]);
    expect([stream.length, stream.readUInt32LE(40)]).toEqual([44 + 12000 * 6, 0xffffffff]);
    expect(statSync(pipe).isFIFO()).toBe(true);
  });
});
