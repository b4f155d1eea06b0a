// Runs other tests again, with the addons and the plugin built for the address and undefined-behaviour sanitizers.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, test, vi } from 'vitest';
import { SYSTEM_DPF_FOLDER } from '../../plugin/install/dpf.js';
import { need, needPrograms } from '../support/programs.js';
import { Copy, expectSuccess, quoted } from './copy.js';

vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

const SANITIZE = '-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all';
const CHECK_CONTAINERS = '-D_GLIBCXX_ASSERTIONS';

const copy = new Copy({ MISUSE_ROUNDS: '12' });

function build(): Promise<void> {
  // Every build takes its compiler from CXX. Unoptimised code compiles soonest, and keeps every check.
  const compiler = `#!/bin/sh\nexec g++ "$@" -O0 -g1 ${SANITIZE} ${CHECK_CONTAINERS}\n`;
  writeFileSync(copy.path('compiler'), compiler, { mode: 0o755 });
  copy.env.CXX = copy.path('compiler');
  // Findings go to files, so that none is lost in a process whose end no test watches.
  // Node frees little at its exit, and would take segmentation faults for itself.
  const options = `detect_leaks=0:handle_abort=1:handle_segv=2:log_path="${copy.path('finding')}"`;
  const runtime = execFileSync('g++', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim();
  copy.standInForNode(
    `export LD_PRELOAD=${quoted(runtime)} ASAN_OPTIONS=${quoted(options)} UBSAN_OPTIONS=abort_on_error=1
    exec ${quoted(process.execPath)}`,
  );
  return copy.buildAddons();
}

let built: Promise<void> | undefined;
beforeEach(async (context) => {
  need(context, process.platform === 'linux', 'Linux');
  needPrograms(context, 'g++', 'make', 'python3');
  built ??= build();
  await built;
});

async function rerun(...args: string[]) {
  await copy.buildAddons();
  const outcome = await copy.vitest(...args);
  const files = readdirSync(copy.folder).filter((name) => name.startsWith('finding.'));
  const findings = files.map((name) => readFileSync(copy.path(name), 'utf8')).join('\n');
  for (const name of files) rmSync(copy.path(name));
  return { ...outcome, findings };
}

async function expectClean(...args: string[]): Promise<void> {
  const { succeeded, output, findings } = await rerun(...args);
  expect(succeeded && findings === '', findings + output).toBe(true);
  expect(output).toMatch(/Tests +\d+ passed/);
}

test('the kernels are clean in their twin tests and the factory presets, and all addons under misuse', () =>
  expectClean('test/kernels/', 'twins.test', 'live/mixer.test', 'presets.inner'));

test('live playing is clean, on several lanes and through a lost server', (context) => {
  needPrograms(context, 'jackd');
  return expectClean('live/jack.test', '-t', 'through PortAudio|splits the keyboard|lost server');
});

test('the plugin is clean in a CLAP host', async (context) => {
  need(context, existsSync(SYSTEM_DPF_FOLDER), 'the package dpf-source');
  // This fills the compiler's cache, which the two files would otherwise both do.
  await expectSuccess(copy.run(copy.node, 'dist/cli/main.js', 'plugin', 'install', '--dir', 'plugins'));
  await expectClean('clap-sound.test', 'clap-life.test', '-t', '^(?!a scan|eight|plays as)');
});

test('faults planted in the three addons are found', async () => {
  copy.plant(
    'engine/kernels/native/addon-memory.h',
    'Allocate<float>(kRowCount *',
    'Allocate<float>(kPort *',
  );
  copy.plant('host-bridge/audio/native/lane.cc', 'gain_ = gain;', 'gain_ = static_cast<int>(gain * 1e10);');
  copy.plant('plugin/bridge/addon.cc', '[memory, server]', '[server]');
  await copy.buildAddons();
  const addon = (name) => `require('./build/Release/tautline_${name}.node')`;
  const ring = `const kernels = ${addon('kernels')}.backends[0].create();
    kernels.addBank(16).settings.fill(16);
    kernels.ring(0, 1);`;
  await copy.run(copy.node, '-e', ring);
  const { findings, output } = await rerun('misuse.test', '-t', 'mixer|bridge');
  expect(findings).toMatch(/heap-buffer-overflow[^=]*ring\.h/i);
  expect(output).toMatch(/lane\.cc.*runtime error/);
  expect(findings).toMatch(/SEGV.*LaneServer::next/s);
});

test('a fault planted in the shell is found', async (context) => {
  need(context, existsSync(SYSTEM_DPF_FOLDER), 'the package dpf-source');
  copy.plant('plugin/shell/shell.cc', 'settings[kSettingCount]', 'settings[kSettingCount - 1]');
  const { output } = await rerun('clap-sound.test', '-t', 'follows MPE');
  expect(output).toMatch(/shell\.cc.*runtime error|stack-buffer-overflow/);
});
