import type { Command } from 'commander';
import { addExamples } from './options.js';

/** The studies are slow to load, so their subcommands are added only when they are wanted. */
export async function addStudies(analyse: Command): Promise<void> {
  (await import('./analyse-studies.js')).addStudyCommands(analyse);
}

export function addAnalyseCommand(program: Command): void {
  const command = program
    .command('analyse')
    .alias('analyze')
    .description('compute modes, pitch glide, response, buckling or a bow’s onset');
  addExamples(command, [
    'tautline analyse modes gong',
    'tautline analyse backbone steel-guitar --key 40',
    'tautline analyse response my-plate.json --help',
  ]);
  program.hook('preSubcommand', (_, chosen) => (chosen === command ? addStudies(command) : undefined));
}
