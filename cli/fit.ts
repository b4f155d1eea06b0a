import { type Command, Option } from 'commander';
import { addExamples, integerIn } from './options.js';

export interface FitFlags {
  from?: string;
  name?: string;
  out?: string;
  keys?: number[];
  json?: boolean;
}

const parseKeys = (text: string): number[] => text.split(',').map((key) => integerIn(0, 127)(key.trim()));

export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description('make a preset that matches recorded notes')
    .argument('<note.wav...>', 'recordings, each of one note')
    .option('--from <name|file>', 'preset to start from (default: a plain plucked string)')
    .addOption(new Option('--name <name>', 'save it in your preset folder under this name').conflicts('out'))
    .option('-o, --out <file.json>', 'save it in this file, which must be new')
    .option('--keys <a,b,c>', 'the MIDI key of each recording (default: found from its pitch)', parseKeys)
    .option('--json', 'print the estimates as JSON')
    .action(async (inputs: string[], flags: FitFlags) => {
      if (flags.name === undefined && flags.out === undefined) {
        command.error('error: say where the preset goes, with --name or --out');
      }
      if (flags.keys && flags.keys.length !== inputs.length) {
        command.error(
          `error: --keys needs one key for each recording: ${inputs.length}, not ${flags.keys.length}`,
        );
      }
      (await import('./run-fit.js')).runFit(inputs, flags);
    });
  addExamples(command, [
    'tautline fit e2.wav a2.wav d3.wav g3.wav --name my-guitar',
    'tautline fit c3.wav c4.wav c5.wav --from dulcimer --out santur.json',
  ]);
}
