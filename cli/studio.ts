import type { Command } from 'commander';
import { addExamples, integerIn } from './options.js';

export interface StudioFlags {
  port?: number;
  open: boolean;
  device?: string;
  browserSound?: boolean;
}

export function addStudioCommand(program: Command): void {
  const command = program
    .command('studio')
    .description('edit presets by ear and by eye, in a browser')
    .option(
      '--port <number>',
      'port on this machine; 0 takes any free one (default: 7440)',
      integerIn(0, 65535),
    )
    .option('--no-open', 'print the address, and open no browser')
    .option('--device <name|number>', 'audio output, from `tautline devices`')
    .option('--browser-sound', 'play in the browser even if there is an audio device')
    .action(async (flags: StudioFlags) => (await import('./run-studio.js')).runStudio(flags));
  addExamples(command, ['tautline studio', 'tautline studio --port 8000 --no-open']);
}
