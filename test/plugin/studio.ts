import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, type TestContext } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { WavWriter } from '../../host-bridge/files/wav-writer.js';
import { Compiler } from '../../plugin/install/compiler.js';
import { CACHE_FOLDER } from '../../plugin/install/core.js';
import { SYSTEM_DPF_FOLDER } from '../../plugin/install/dpf.js';
import { CLI_PATH, homeEnvironment, runCli, scratchFolder } from '../support/cli.js';
import { need, needPrograms } from '../support/programs.js';
import { readWav } from '../support/wav.js';

export const RATE_HERTZ = 48000;

export interface Stereo {
  left: Float32Array;
  right: Float32Array;
}

/** The time of a message in 48 kHz frames, then its bytes. */
export type Message = [number, ...number[]];

/** The permanent parameter ids, written out so that a change to them fails here. */
export const Id = {
  preset: 0,
  hardness: 1,
  decay: 2,
  level: 9,
  bend: 10,
  mpe: 11,
  tuning: 12,
  status: 13,
  mix: 14,
};

/** Overlapping notes, a bend and the pedal. Every time is a whole tick in Ardour, which has one per 12.5 frames. */
export const PHRASE: Message[] = [
  [0, 0x90, 57, 100],
  [5025, 0x90, 64, 71],
  [9000, 0xb0, 64, 127],
  [12050, 0x80, 57, 64],
  [15075, 0xe0, 0, 80],
  [20000, 0x90, 69, 113],
  [26025, 0x80, 64, 64],
  [30000, 0xb0, 64, 0],
  [36000, 0x80, 69, 64],
];

export const FIVE_TONE_SCALE = 'Five equal steps\n5\n240.\n480.\n720.\n960.\n2/1\n';

/** A small preset, which starts quickly. */
export function smallString(decaySeconds = 3): string {
  return JSON.stringify({
    formatVersion: 1,
    description: 'Une corde « nue », "quoted" \\ and all',
    voices: { count: 4 },
    parts: {
      string: {
        type: 'string',
        polarisations: 1,
        maxPartials: 8,
        decaySeconds,
        trebleDecaySeconds: decaySeconds,
      },
      finger: { type: 'pluck', on: 'string' },
      hand: { type: 'damper', on: 'string' },
      output: { type: 'pickup', from: 'string', gainDecibels: -20 },
    },
    macros: { decay: { label: 'Ring', targets: { 'string.decaySeconds': { times: [0.2, 1, 5] } } } },
  });
}

/** Two tones that start after a silence and then stop. */
export function tones(frames: number): Stereo {
  const tone = (hertz: number) =>
    Float32Array.from({ length: frames }, (_, frame) => {
      if (frame <= 2400 || frame >= frames - 9600) return 0;
      const envelope = 0.3 * Math.exp((2400 - frame) / 20000);
      return envelope * Math.sin((2 * Math.PI * hertz * (frame - 2400)) / RATE_HERTZ);
    });
  return { left: tone(220), right: tone(331) };
}

export function peak(samples: Float32Array): number {
  return samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
}

/** Fails unless no sample of `heard` is further from `expected` than 80 dB below the latter's peak. */
export function expectSame(heard: Stereo, expected: Stereo): void {
  for (const side of ['left', 'right'] as const) {
    expect(expected[side].length).toBeGreaterThanOrEqual(heard[side].length);
    expect(peak(heard[side]), `peak on the ${side}`).toBeGreaterThan(1e-3);
    const error = peak(heard[side].map((sample, frame) => sample - expected[side][frame]));
    expect(20 * Math.log10(error / peak(expected[side])), `error on the ${side}, dB`).toBeLessThan(-80);
  }
}

/** The path of a program compiled from a file in this folder. */
export function buildHost(name: string): Promise<string> {
  const compiler = new Compiler(CACHE_FOLDER);
  const flags = ['-O1', '-w', `-I${SYSTEM_DPF_FOLDER}/distrho/src`];
  return compiler.link([compiler.compile(fileURLToPath(new URL(name, import.meta.url)), '', flags)]);
}

let installed: string | undefined;
afterAll(() => {
  if (installed) rmSync(installed, { recursive: true });
});

/** A home that holds only the plugins. Each test file installs once, and its tests take copies. */
function installedHome(): string {
  if (installed) return installed;
  installed = mkdtempSync(join(tmpdir(), 'tautline-test-'));
  // With no time limit: the first build takes most of a minute, and longer on a busy machine.
  const options = { env: homeEnvironment(installed), encoding: 'utf8' } as const;
  const { status, stderr } = spawnSync(process.execPath, [CLI_PATH, 'plugin', 'install'], options);
  expect(status, stderr).toBe(0);
  return installed;
}

/** A musician's home folder, with the plugins installed. */
export class Studio {
  readonly home = scratchFolder();
  readonly env = homeEnvironment(this.home);

  constructor(context: TestContext) {
    need(context, existsSync(SYSTEM_DPF_FOLDER), 'the package dpf-source');
    needPrograms(context, 'g++');
  }

  install(): this {
    cpSync(installedHome(), this.home, { recursive: true });
    return this;
  }

  run(...args: (string | number)[]): string {
    const { status, stdout, stderr } = runCli(args, { cwd: this.home });
    expect(status, stderr).toBe(0);
    return stdout;
  }

  /** `path` is within Tautline's data folder. */
  writeData(path: string, text: string): string {
    const file = join(this.home, 'data/tautline', path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  writeMidi(path: string, messages: Message[], endSeconds: number): string {
    const timed = messages.map(([frame, ...bytes]) => ({
      seconds: frame / RATE_HERTZ,
      bytes: Uint8Array.from(bytes),
    }));
    writeFileSync(path, encodeMidiFile({ messages: timed, endSeconds }));
    return path;
  }

  writeWav(path: string, { left, right }: Stereo): string {
    const writer = new WavWriter(path, { sampleRateHertz: RATE_HERTZ, bits: '32f' });
    writer.write(left, right, left.length);
    writer.close();
    return path;
  }

  /** Two seconds of `tautline render`. */
  render(messages: Message[], ...flags: (string | number)[]): Stereo {
    const midi = this.writeMidi(join(this.home, 'in.mid'), messages, 2);
    this.run('render', midi, '--out', 'out.wav', '--bits', '32f', '--tail', 0, ...flags);
    return readWav(join(this.home, 'out.wav'));
  }

  /** `tautline process`, with a second of tail. */
  process(input: Stereo, ...flags: (string | number)[]): Stereo {
    const wav = this.writeWav(join(this.home, 'in.wav'), input);
    this.run('process', wav, '--out', 'out.wav', '--bits', '32f', '--tail', 1, ...flags);
    return readWav(join(this.home, 'out.wav'));
  }
}
