import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { demoFor } from '../host-bridge/live/demo.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const PRESET = 'nylon-guitar';
const PERIOD_FRAMES = 256;
const ROUNDS = 3;
const PLAYING_MILLISECONDS = 4000;
// One name for every run: JACK has room for only eight.
const SERVER = 'tautline-bench';
const env = {
  ...process.env,
  JACK_DEFAULT_SERVER: SERVER,
  JACK_NO_START_SERVER: '1',
  JACK_NO_AUDIO_RESERVATION: '1',
};

interface Start {
  seconds: number;
  ownMegabytes: number;
  jackMegabytes: number;
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.kill()) await once(child, 'exit');
}

async function startOnce(): Promise<Start> {
  const began = performance.now();
  const command = [join(packageRoot, 'dist/cli/main.js'), 'play', '--demo', '--preset', PRESET];
  const player = spawn(process.execPath, command, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  try {
    await new Promise<void>((resolve, reject) => {
      let said = '';
      player.stderr.on('data', (text) => {
        said += text;
        if (/Playing .* Hz/.test(said)) resolve();
      });
      player.on('exit', () => reject(new Error(`play ended early: ${said}`)));
    });
    const ready = (performance.now() - began) / 1000;
    const firstNote = demoFor(loadPreset(PRESET).preset, undefined).messages.find(
      ({ bytes }) => bytes[0] >> 4 === 9,
    );
    await sleep(PLAYING_MILLISECONDS);
    const status = readFileSync(`/proc/${player.pid}/status`, 'utf8');
    const megabytes = (field: string): number =>
      (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) * 1024) / 1e6;
    return {
      seconds: ready + (firstNote?.seconds ?? Number.NaN) + (2 * PERIOD_FRAMES) / RATE_HERTZ,
      ownMegabytes: megabytes('VmHWM') - megabytes('RssShmem'),
      jackMegabytes: megabytes('RssShmem'),
    };
  } finally {
    await stop(player);
  }
}

export async function benchStartUp(): Promise<Row[]> {
  execFileSync('jackd', ['--version']);
  const driver = ['-d', 'dummy', '-r', `${RATE_HERTZ}`, '-p', `${PERIOD_FRAMES}`];
  const server = spawn('jackd', ['-n', SERVER, '-S', ...driver], { env, stdio: 'ignore' });
  const starts: Start[] = [];
  try {
    execFileSync('jack_wait', ['-w', '-t', '10'], { env, stdio: 'ignore' });
    for (let round = 0; round < ROUNDS; round++) starts.push(await startOnce());
  } finally {
    await stop(server);
  }
  const median = (field: keyof Start): number =>
    starts.map((start) => start[field]).sort((a, b) => a - b)[ROUNDS >> 1];
  const method = `\`play --demo\` under JACK, median of ${ROUNDS}`;
  return [
    {
      name: 'First sound',
      value: median('seconds'),
      unit: 's',
      target: { atMost: 1.5 },
      method: `from launch to the demo's first note; ${method}`,
    },
    {
      name: 'Resident memory',
      value: median('ownMegabytes'),
      unit: 'MB',
      target: { atMost: 200 },
      method: `the peak, less the row below; ${method}`,
    },
    {
      name: 'JACK server’s shared memory',
      value: median('jackMegabytes'),
      unit: 'MB',
      method: 'one copy, which every JACK client maps',
    },
  ];
}
