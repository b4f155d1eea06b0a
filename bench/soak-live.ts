// A whole session of `play` under a JACK server of its own, played through JACK MIDI.
import {
  type ChildProcess,
  type ChildProcessWithoutNullStreams,
  execFileSync,
  spawn,
} from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { requireAudioAddon } from '../host-bridge/audio/stream.js';
import { choosePreset } from '../host-bridge/live/part.js';
import { LiveSession } from '../host-bridge/live/session.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { RATE_HERTZ } from './load.js';
import { Findings, LONGEST_REST_SECONDS, type Programme, stintsOf } from './soak-programme.js';

// The name of the other live bench: JACK has room for only eight.
const SERVER = 'tautline-bench';
const POLL_MILLISECONDS = 50;
/** How long the last releases may take to arrive. */
const RELEASE_POLLS = 40;

interface LiveFindings {
  findings: Findings;
  dropouts: number;
  /** Those of them in which an engine was late, and not the server. */
  lateBlocks: number;
  emptyClientDropouts: number;
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.kill()) await once(child, 'exit');
}

async function waitUntil(done: () => boolean, polls: number): Promise<void> {
  for (let poll = 0; poll < polls && !done(); poll++) await sleep(POLL_MILLISECONDS);
}

async function perform(programme: Programme, client: ChildProcessWithoutNullStreams): Promise<LiveFindings> {
  const findings = new Findings();
  const lines = createInterface(client.stdout)[Symbol.asyncIterator]();
  const answer = async (): Promise<string> => {
    const { value, done } = await lines.next();
    if (done) throw new Error('the JACK client ended early');
    return value;
  };
  const session = await LiveSession.start({
    preset: choosePreset(programme.presets[0]),
    programs: programme.presets,
    sound: { nativeKernels: true },
    output: { backend: 'portaudio', device: 'jack', bufferBlocks: 2 },
    midiPorts: ['soak:out'],
    routing: { transposeSemitones: 0, zones: [] },
    learning: { learn: [], assignments: new Map(), forget: false },
    recordPaths: [],
    notify: findings.notify,
  });
  session.crashes.subscribe(({ message }) => findings.complaints.push(message));
  const addon = requireAudioAddon();
  const sides = [0, 1].map(() => new Float32Array(RATE_HERTZ));
  addon.setTap(true);
  const listening = setInterval(() => {
    const frames = addon.readTap(sides[0], sides[1]);
    for (const side of sides) findings.hear(side, frames);
  }, POLL_MILLISECONDS);
  try {
    await answer();
    const before = { dropouts: session.status().dropouts, lateBlocks: addon.status().lateBlocks };
    const result = { findings, dropouts: 0, lateBlocks: 0, emptyClientDropouts: 0 };
    for (const stint of stintsOf(programme)) {
      const words = stint.messages.map(({ seconds, bytes }) =>
        [Math.round(seconds * RATE_HERTZ), bytes.length, bytes[0], bytes[1], bytes[2] ?? 0].join(' '),
      );
      client.stdin.write(`${words.join(' ')}\n`);
      result.emptyClientDropouts = Number(await answer());
      result.dropouts = session.status().dropouts - before.dropouts;
      result.lateBlocks = addon.status().lateBlocks - before.lateBlocks;
      await waitUntil(() => session.status().heldNotes === 0, RELEASE_POLLS);
      findings.endStint(stint, session.status().heldNotes);
    }
    const isAtRest = (): boolean => session.status().voices === 0 && session.status().engines === 1;
    await waitUntil(isAtRest, (1000 * LONGEST_REST_SECONDS) / POLL_MILLISECONDS);
    const { voices, engines, faults, shedNotes } = session.status();
    findings.stuckNotes += voices;
    findings.strayWorkers = engines - 1;
    findings.unstableNotes = faults;
    findings.shedNotes = shedNotes;
    return result;
  } finally {
    clearInterval(listening);
    await session.stop();
  }
}

/** Points this process at its own server, and away from the user's learnt controllers, for good. */
export async function playLive(programme: Programme, periodFrames: number): Promise<LiveFindings> {
  execFileSync('jackd', ['--version']);
  const folder = mkdtempSync(join(tmpdir(), 'tautline-bench-'));
  Object.assign(process.env, {
    JACK_DEFAULT_SERVER: SERVER,
    JACK_NO_START_SERVER: '1',
    JACK_NO_AUDIO_RESERVATION: '1',
    XDG_CONFIG_HOME: folder,
  });
  const children: ChildProcess[] = [];
  try {
    const program = join(folder, 'soak-client');
    const source = join(packageRoot, 'bench/soak-client.cc');
    execFileSync('g++', ['-std=c++17', '-O1', '-pthread', source, '-ljack', '-o', program]);
    const driver = ['-d', 'dummy', '-r', `${RATE_HERTZ}`, '-p', `${periodFrames}`];
    children.push(spawn('jackd', ['-n', SERVER, '-R', '-P', '70', '-S', ...driver], { stdio: 'ignore' }));
    execFileSync('jack_wait', ['-w', '-t', '10'], { stdio: 'ignore' });
    const client = spawn(program);
    client.stderr.resume();
    children.unshift(client);
    return await perform(programme, client);
  } finally {
    for (const child of children) await stop(child);
    rmSync(folder, { recursive: true });
  }
}
