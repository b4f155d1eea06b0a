import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BLOCK_FRAMES, RATE_HERTZ } from './load.js';
import { commandSeconds, readLeft, requireSound } from './peers.js';

export interface CsoundPiece {
  channels: number;
  /** The body of instrument 1. */
  instrument: string;
  tables: string;
  /** The fields of each note from the fourth on. All start at once. */
  notes: string[];
  seconds: number;
}

/** Returns a timer of the piece: its processor time, less that of starting Csound to play one block of it. */
export function csoundTimer(folder: string, piece: CsoundPiece): () => number {
  execFileSync('csound', ['--version'], { stdio: 'ignore' });
  const [path, out] = [join(folder, 'piece.csd'), join(folder, 'csound.wav')];
  const play = (seconds: number): number => {
    const header = `sr = ${RATE_HERTZ}\nksmps = ${BLOCK_FRAMES}\nnchnls = ${piece.channels}\n0dbfs = 1`;
    const orchestra = `${header}\ninstr 1\n${piece.instrument}\nendin`;
    const score = [piece.tables, ...piece.notes.map((fields) => `i1 0 ${seconds} ${fields}`)].join('\n');
    const sections = `<CsInstruments>\n${orchestra}\n</CsInstruments>\n<CsScore>\n${score}\n</CsScore>`;
    writeFileSync(path, `<CsoundSynthesizer>\n${sections}\n</CsoundSynthesizer>\n`);
    return commandSeconds('csound', '-d', '-m0', '-W', '-f', '-o', out, path);
  };
  return () => {
    const starting = play(BLOCK_FRAMES / RATE_HERTZ);
    const whole = play(piece.seconds);
    requireSound('Csound', readLeft(out, piece.seconds * RATE_HERTZ));
    return whole - starting;
  };
}
