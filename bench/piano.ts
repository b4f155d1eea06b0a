import { execFileSync } from 'node:child_process';
import { accessSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Engine } from '../engine/engine.js';
import { warmUp } from '../engine/warm-up.js';
import { encodeMidiFile, type Sequence, type TimedMessage } from '../host-bridge/files/midi-file.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { BLOCK_FRAMES, cpuSeconds, RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const PRESET = 'grand-piano';
const SOUND_FONT = process.env.TAUTLINE_BENCH_SOUND_FONT ?? '/usr/share/sounds/sf2/FluidR3_GM.sf2';
const ROUNDS = 3;
const CHORD_ROUNDS = 9;
const CHORD_BLOCKS = 40;
/** Two hands low down, where strings have most modes, and high up, where hammers take most steps. */
const CHORDS = [
  [24, 28, 31, 34, 36, 41, 43, 46, 48, 52],
  [36, 43, 48, 52, 55, 60, 64, 67, 72, 76],
  [72, 76, 79, 82, 84, 96, 100, 103, 106, 108],
];
const BARS = 40;
const BAR_SECONDS = 2.2;

const left = new Float32Array(BLOCK_FRAMES);
const right = new Float32Array(BLOCK_FRAMES);

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A slow piece in three voices, with the pedal changed at every bar. */
function pedalledPiece(): Sequence {
  const messages: TimedMessage[] = [];
  const send = (seconds: number, ...bytes: number[]): number =>
    messages.push({ seconds, bytes: Uint8Array.from(bytes) });
  const note = (seconds: number, length: number, key: number, velocity: number): void => {
    send(seconds, 0x90, key, velocity);
    send(seconds + length, 0x80, key, 64);
  };
  for (let bar = 0; bar < BARS; bar++) {
    const start = bar * BAR_SECONDS;
    const root = 40 + [0, 7, 9, 4, 5, 0, 5, 7][bar % 8];
    const third = bar % 8 === 2 || bar % 8 === 3 ? 3 : 4;
    send(start, 0xb0, 64, 0);
    send(start + 0.2, 0xb0, 64, 127);
    note(start, 1, root - 12 * (bar % 2), 60);
    for (let step = 0; step < 8; step++) {
      const seconds = start + (step * BAR_SECONDS) / 8;
      note(seconds, 0.25, root + [7, 12, 12 + third, 19][step % 4], 45);
      if (step % 2 === 0) note(seconds, 0.5, root + 24 + [third, 7, 12, 2][(bar + step / 2) % 4], 75);
    }
  }
  send(BARS * BAR_SECONDS, 0xb0, 64, 0);
  return { messages: messages.sort((a, b) => a.seconds - b.seconds), endSeconds: BARS * BAR_SECONDS };
}

/** The shell's `times` ends with the user and the system time of its children. */
function commandSeconds(...command: string[]): number {
  const script = '"$@" >/dev/null 2>&1 && times';
  const report = execFileSync('sh', ['-c', script, 'sh', ...command], { encoding: 'utf8' });
  const times = [...report.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}

function againstFluidSynth(folder: string): Row[] {
  const given = process.env.TAUTLINE_BENCH_PERFORMANCE;
  const piece = given ? resolve(given) : join(folder, 'piece.mid');
  if (!given) writeFileSync(piece, encodeMidiFile(pedalledPiece()));
  for (const path of [piece, SOUND_FONT]) accessSync(path);
  execFileSync('fluidsynth', ['--version']);
  const out = join(folder, 'out.wav');
  const cli = join(packageRoot, 'dist/cli/main.js');
  const rounds = Array.from({ length: ROUNDS }, () => [
    commandSeconds(process.execPath, cli, 'render', piece, '--preset', PRESET, '--out', out, '--bits', '16'),
    commandSeconds('fluidsynth', '-ni', '-r', `${RATE_HERTZ}`, '-F', out, SOUND_FONT, piece),
  ]);
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const name = given ? basename(given) : 'a generated piece';
  const method = `${name} to a WAV file, whole processes in turn, median of ${ROUNDS}; TAUTLINE_BENCH_PERFORMANCE names the MIDI file`;
  return [
    { name: `Piano, ${name}`, value: ours, unit: 's of CPU', method },
    { name: 'FluidSynth, the same piece', value: theirs, unit: 's of CPU', method },
    { name: 'Piano over FluidSynth', value: ours / theirs, unit: 'times', target: { atMost: 4 }, method },
  ];
}

function allKeys(engine: Engine): Row {
  const round = (): void => {
    engine.reset();
    engine.message(0xb0, 64, 127);
    for (let key = 21; key <= 108; key++) engine.message(0x90, key, 127);
    for (let frame = 0; frame < RATE_HERTZ; frame += BLOCK_FRAMES)
      engine.render(left, right, 0, BLOCK_FRAMES);
  };
  return {
    name: 'Piano, all 88 keys with the pedal down',
    value: 100 * median(Array.from({ length: ROUNDS }, () => cpuSeconds(round))),
    unit: '% of a core',
    target: { atMost: 60 },
    method: `the first second after striking them all at velocity 127, median of ${ROUNDS}`,
  };
}

/** The median over rounds leaves out the work of V8's other threads. */
function slowestBlockPercent(engine: Engine, keys: number[]): number {
  const rounds = Array.from({ length: CHORD_ROUNDS }, () => {
    engine.reset();
    engine.message(0xb0, 64, 127);
    return Array.from({ length: CHORD_BLOCKS }, (_, block) => {
      const seconds = cpuSeconds(() => {
        if (block === 0) for (const key of keys) engine.message(0x90, key, 127);
        engine.render(left, right, 0, BLOCK_FRAMES);
      });
      return (100 * seconds * RATE_HERTZ) / BLOCK_FRAMES;
    });
  });
  return Math.max(...rounds[0].map((_, block) => median(rounds.map((round) => round[block]))));
}

/** Must be the first thing that its process does, since that is what the load is measured by. */
export function benchPiano(): Row[] {
  const engine = new Engine(loadPreset(PRESET).preset, {
    sampleRateHertz: RATE_HERTZ,
    kernels: loadNativeKernels(),
  });
  warmUp(engine);
  const loading = 'from the start of the process until the engine is built and warmed up';
  const rows: Row[] = [
    { name: 'Piano, loading', value: process.uptime(), unit: 's', target: { atMost: 2 }, method: loading },
    allKeys(engine),
    {
      name: 'Piano, ten notes fortissimo, slowest block',
      value: Math.max(...CHORDS.map((keys) => slowestBlockPercent(engine, keys))),
      unit: `% of a ${BLOCK_FRAMES}-frame block`,
      target: { atMost: 100 },
      method: `processor time from silence, note-ons included, the worst of ${CHORDS.length} chords; each block's median in ${CHORD_ROUNDS} rounds`,
    },
    {
      name: 'Piano, resident memory',
      value: (process.resourceUsage().maxRSS * 1024) / 1e6,
      unit: 'MB',
      target: { atMost: 250 },
      method: 'the peak of the process, after the rows above',
    },
  ];
  const folder = mkdtempSync(join(tmpdir(), 'tautline-bench-'));
  try {
    return [...rows, ...againstFluidSynth(folder)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
