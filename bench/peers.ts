// What the comparisons with other programs have in common.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WavReader } from '../host-bridge/files/wav-reader.js';
import { packageRoot } from '../host-bridge/package-root.js';

/** -80 dB of full scale. */
const LEAST_RMS = 1e-4;

/** Gives `work` a folder that is removed afterwards. */
export function inScratch<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'tautline-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Builds one of this folder's C++ programs for this very processor, and returns a way to read its figure. */
export function compile(folder: string, name: string, ...flags: string[]): (...args: number[]) => number {
  const [source, program] = [join(packageRoot, 'bench', `${name}.cc`), join(folder, name)];
  execFileSync('g++', ['-O3', '-march=native', `-I${folder}`, '-o', program, source, ...flags]);
  return (...args) => Number(execFileSync(program, args.map(String), { encoding: 'utf8' }));
}

/** The processor time of a whole process, all threads included. */
export function commandSeconds(...command: string[]): number {
  // The shell's `times` ends with the user and the system time of its children.
  const script = '"$@" >/dev/null 2>&1 && times';
  // Node would read the extra certificates at every start, which is this machine's cost and not the product's.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const report = execFileSync('sh', ['-c', script, 'sh', ...command], { encoding: 'utf8', env });
  const times = [...report.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}

/** The least of each measure over some rounds. They take turns, so that a busy spell weighs on all alike. */
export function bestInTurn(rounds: number, ...measures: (() => number)[]): number[] {
  const results = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => Math.min(...results.map((round) => round[index])));
}

function rms(samples: Float32Array): number {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

/** A time means nothing unless each half of the output is finite, audible, within full scale and swinging. */
export function requireSound(who: string, samples: Float32Array): void {
  const middle = samples.length >> 1;
  for (const half of [samples.subarray(0, middle), samples.subarray(middle)]) {
    const mean = half.reduce((sum, sample) => sum + sample, 0) / half.length;
    const swing = rms(half.map((sample) => sample - mean));
    if (!(swing > LEAST_RMS && swing < 1))
      throw new Error(`${who} gave no proper sound: its RMS is ${swing}`);
  }
}

/** Up to so many frames of a WAV file's left channel. */
export function readLeft(path: string, frames: number): Float32Array {
  const reader = new WavReader(path);
  const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
  try {
    let filled = 0;
    for (let count = 1; count > 0 && filled < frames; filled += count)
      count = reader.read(left.subarray(filled), right.subarray(filled));
    return left.subarray(0, filled);
  } finally {
    reader.close();
  }
}
