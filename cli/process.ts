import type { Command } from 'commander';
import { addEngineOptions, addExamples, numberIn, type SoundFlags } from './options.js';
import { addFileOptions, type FileFlags } from './render.js';

export interface ProcessFlags extends FileFlags, SoundFlags {
  preset: string;
  midi?: string;
  mix: number;
}

export function addProcessCommand(program: Command): void {
  const command = program
    .command('process')
    .description('put a WAV file through an effect')
    .argument('<in.wav>', 'mono or stereo WAV file')
    .requiredOption('-p, --preset <name|file>', 'effect to use')
    .option('--midi <in.mid>', 'notes and controllers for the effect')
    .option('--mix <share>', '0 is the input alone, 1 the effect alone', numberIn(0, 1), 0.5);
  addEngineOptions(addFileOptions(command)).action(async (input: string, flags: ProcessFlags) =>
    (await import('./run-process.js')).runProcess(input, flags),
  );
  addExamples(command, [
    'tautline process voice.wav --preset plate-reverb --mix 0.25 --macro decay=0.7 --out hall.wav',
    'tautline process drums.wav --preset sympathetic-strings --midi chords.mid --out tuned.wav',
  ]);
}
