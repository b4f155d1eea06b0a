import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, type TestContext, vi } from 'vitest';
import { loadAudioAddon } from '../../host-bridge/audio/addon.js';
import { CLI_PATH, homeEnvironment, scratchFolder } from '../support/cli.js';
import { need, needPrograms } from '../support/programs.js';
import { readWav } from '../support/wav.js';
import { RATE_HERTZ } from './measures.js';

/** Long, so that a busy machine keeps up. */
export const PERIOD_FRAMES = 2048;
const OUTPUT_PORTS = ['tautline:out_0', 'tautline:out_1'];
const SERVER_NAME = `tautline-test-${process.pid}`;
const PATIENCE = { timeout: 30_000, interval: 20 };

/** A plucked string with no body or room, whose pitch and onset are plain to measure. */
export function bareString(decaySeconds: number, bendRangeSemitones = 2): string {
  return JSON.stringify({
    formatVersion: 1,
    description: 'A bare string',
    voices: { count: 4, bendRangeSemitones },
    parts: {
      string: {
        type: 'string',
        polarisations: 1,
        maxPartials: 8,
        decaySeconds,
        trebleDecaySeconds: decaySeconds,
      },
      finger: { type: 'pluck', on: 'string', drawSeconds: 0.001 },
      hand: { type: 'damper', on: 'string' },
      output: { type: 'pickup', from: 'string', gainDecibels: 10 },
    },
  });
}

async function end(child: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const exited = once(child, 'exit');
  const timer = setTimeout(() => child.kill('SIGKILL'), 10_000);
  child.kill(signal);
  await exited;
  clearTimeout(timer);
}

/** A running `tautline play`. */
class Player {
  stdout = '';
  stderr = '';
  private heard = 0;

  constructor(readonly child: ChildProcess) {
    child.stdout?.on('data', (text) => (this.stdout += text));
    child.stderr?.on('data', (text) => (this.stderr += text));
  }

  /** Waits for a message that comes after the one last waited for. */
  async says(pattern: RegExp): Promise<void> {
    await vi.waitFor(() => expect(this.stderr.slice(this.heard)).toMatch(pattern), PATIENCE);
    this.heard += this.stderr.slice(this.heard).search(pattern) + 1;
  }

  async plugIn(name = 'Keys'): Promise<void> {
    this.child.send({ ports: [name] });
    await this.says(new RegExp(`MIDI input: ${name}`));
  }

  send(...messages: number[][]): void {
    for (const bytes of messages) this.child.send({ port: 'Keys', bytes });
  }

  async stop(signal: NodeJS.Signals = 'SIGINT'): Promise<void> {
    const closed = [this.child.stdout, this.child.stderr].map((stream) => stream && once(stream, 'close'));
    await end(this.child, signal);
    await Promise.all(closed);
    expect(this.child.exitCode, this.stderr).toBe(0);
  }
}

/** A scratch home and a private JACK server with no hardware. All it starts ends with the test. */
export class Rig {
  readonly folder = scratchFolder();
  readonly env: NodeJS.ProcessEnv = {
    ...homeEnvironment(this.folder),
    XDG_CONFIG_HOME: join(this.folder, 'config'),
    JACK_DEFAULT_SERVER: SERVER_NAME,
    JACK_NO_START_SERVER: '1',
    JACK_NO_AUDIO_RESERVATION: '1',
  };
  private server: ChildProcess | undefined;

  static async start(context: TestContext): Promise<Rig> {
    need(context, loadAudioAddon() !== undefined, 'the audio addon');
    needPrograms(context, 'jackd', 'jack_wait', 'jack_lsp', 'jack_rec', 'jack_midiseq', 'jack_connect');
    const rig = new Rig();
    writeFileSync(join(rig.folder, 'drone.json'), bareString(60));
    await rig.startServer();
    return rig;
  }

  async startServer(rateHertz = RATE_HERTZ): Promise<void> {
    const driver = ['-d', 'dummy', '-r', rateHertz, '-p', PERIOD_FRAMES];
    this.server = this.background('jackd', '-n', SERVER_NAME, '-R', '-P', 70, '-S', ...driver);
    await this.run('jack_wait', '-w', '-t', 20);
  }

  async killServer(): Promise<void> {
    if (this.server) await end(this.server, 'SIGKILL');
  }

  /** Makes ALSA's default device lead to the server. */
  routeAlsaToJack(): void {
    const ports = '{ 0 system:playback_1 1 system:playback_2 }';
    const device = `pcm.!default { type plug slave.pcm { type jack name alsa playback_ports ${ports} } }\n`;
    writeFileSync(join(this.folder, '.asoundrc'), device);
  }

  background(program: string, ...args: (string | number)[]): ChildProcess {
    const child = spawn(program, args.map(String), { env: this.env, stdio: 'ignore' });
    onTestFinished(() => end(child, 'SIGTERM'));
    return child;
  }

  async run(program: string, ...args: (string | number)[]): Promise<string> {
    const options = { env: this.env, cwd: this.folder, timeout: 60_000 };
    return (await promisify(execFile)(program, args.map(String), options)).stdout;
  }

  /** Resolves once it can be played. */
  async play(...args: (string | number)[]): Promise<Player> {
    const preload = ['--import', new URL('./remote-control.mjs', import.meta.url).href];
    const child = spawn(process.execPath, [...preload, CLI_PATH, 'play', ...args.map(String)], {
      env: this.env,
      cwd: this.folder,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    onTestFinished(() => end(child, 'SIGTERM'));
    const player = new Player(child);
    await player.says(/Playing .* Hz/);
    return player;
  }

  /** The ports that feed the server's outputs. */
  async sounding(): Promise<string[]> {
    return (await this.run('jack_lsp', '-c', 'system:playback')).match(/(?<=^ +)\S.*$/gm) ?? [];
  }

  /** What another JACK client hears on the left. */
  async listen(wholeSeconds: number, ports: string[] = OUTPUT_PORTS): Promise<Float32Array> {
    await this.run('jack_rec', '-f', 'heard.wav', '-d', wholeSeconds, '-b', 24, '-B', 1 << 19, ...ports);
    return readWav(join(this.folder, 'heard.wav')).left;
  }
}
