// No caller can crash an addon. MISUSE_SEED chooses other calls, and MISUSE_ROUNDS more of them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { loadAudioAddon } from '../../host-bridge/audio/addon.js';
import { Rig } from '../live/rig.js';
import { scratchFolder } from '../support/cli.js';
import { need } from '../support/programs.js';

const PROGRAM = fileURLToPath(new URL('misuse/main.mjs', import.meta.url));
const ROUNDS = process.env.MISUSE_ROUNDS ?? '4';
/** Node 20 has `ArrayBuffer.prototype.transfer` only behind a flag. */
const FLAGS = [
  '--expose-gc',
  ...('transfer' in ArrayBuffer.prototype ? [] : ['--harmony-rab-gsab-transfer']),
];

async function misuse(subject: string, env = process.env): Promise<void> {
  const memory = openSync(join(scratchFolder(), 'memory'), 'w+');
  const child = spawn(process.execPath, [...FLAGS, PROGRAM, subject, ROUNDS], {
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'ignore', memory],
  });
  closeSync(memory);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [ending, report, complaint] = await Promise.all([
    once(child, 'exit'),
    text(child.stdout),
    text(child.stderr),
  ]);
  expect(ending, complaint).toEqual([0, null]);
  const reached = Object.entries(JSON.parse(report));
  expect(reached.length).toBeGreaterThan(2);
  expect(
    reached.filter(([, returned]) => !returned),
    'entry points that only ever threw',
  ).toEqual([]);
}

test('the kernels survive misuse', () => misuse('kernels'));

test('the mixer survives misuse', (context) => {
  need(context, loadAudioAddon() !== undefined, 'the audio addon');
  return misuse('mixer');
});

test('the bridge survives misuse', (context) => {
  need(context, process.platform === 'linux', 'Linux');
  return misuse('bridge');
});

test('JACK and PortAudio survive misuse', async (context) => {
  need(context, process.platform === 'linux', 'Linux');
  const rig = await Rig.start(context);
  rig.background('jack_midiseq', 'seq', 500, 0, 57, 100);
  // Or PortAudio would try every sound server that ALSA knows of.
  const alsa = join(rig.folder, 'alsa.conf');
  writeFileSync(alsa, 'pcm.default { type null }\n');
  await misuse('devices', { ...rig.env, ALSA_CONFIG_PATH: alsa });
});
