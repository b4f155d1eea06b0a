// One performance on the grand piano and on FluidSynth, as whole processes.
import { execFileSync } from 'node:child_process';
import { accessSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import {
  encodeMidiFile,
  readMidiFile,
  type Sequence,
  type TimedMessage,
} from '../host-bridge/files/midi-file.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { RATE_HERTZ } from './load.js';
import { bestInTurn, commandSeconds, inScratch, readLeft, requireSound } from './peers.js';
import type { Row } from './row.js';

const SOUND_FONT = process.env.TAUTLINE_BENCH_SOUND_FONT ?? '/usr/share/sounds/sf2/FluidR3_GM.sf2';
const ROUNDS = 5;
const BARS = 40;
const BAR_SECONDS = 2.2;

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

function measure(folder: string): Row[] {
  const given = process.env.TAUTLINE_BENCH_PERFORMANCE;
  const piece = given ? resolve(given) : join(folder, 'piece.mid');
  if (!given) writeFileSync(piece, encodeMidiFile(pedalledPiece()));
  for (const path of [piece, SOUND_FONT]) accessSync(path);
  execFileSync('fluidsynth', ['--version']);
  const outs = ['piano.wav', 'fluidsynth.wav'].map((name) => join(folder, name));
  const render = [join(packageRoot, 'dist/cli/main.js'), 'render', piece, '--preset', 'grand-piano'];
  const [ours, theirs] = bestInTurn(
    ROUNDS,
    () => commandSeconds(process.execPath, ...render, '--out', outs[0], '--bits', '16'),
    () => commandSeconds('fluidsynth', '-ni', '-r', `${RATE_HERTZ}`, '-F', outs[1], SOUND_FONT, piece),
  );
  const { endSeconds } = readMidiFile(piece);
  for (const out of outs) requireSound(basename(out), readLeft(out, Math.round(endSeconds * RATE_HERTZ)));
  const name = given ? basename(given) : 'a generated piece';
  const hint = given ? '' : '; TAUTLINE_BENCH_PERFORMANCE names a MIDI file to play instead';
  const method = `${name}, ${endSeconds.toFixed(0)} s, to a 16-bit WAV file; whole processes in turn, best of ${ROUNDS}${hint}`;
  return [
    { name: `Piano, ${name}`, value: ours, unit: 's of CPU', method },
    { name: 'FluidSynth, the same piece', value: theirs, unit: 's of CPU', method },
    {
      name: 'Piano over FluidSynth',
      value: ours / theirs,
      unit: 'times its CPU',
      target: { atMost: 2 },
      method,
      differs: `FluidSynth plays samples through reverb and chorus, and loads its sound font. Ours computes strings, sympathy, board and room, and starts and compiles in Node${hint}.`,
    },
  ];
}

export function benchFluidSynth(): Row[] {
  return inScratch(measure);
}
