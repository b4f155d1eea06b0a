import { type Command, Option } from 'commander';
import { addExamples } from './options.js';

export interface BakeFlags {
  name?: string;
  out?: string;
}

export function addBakeCommand(program: Command): void {
  const command = program
    .command('bake')
    .description('turn a shape and a material into modes that a preset plays')
    .argument('<name|file>', 'a preset, updated in place with its comments kept; or a structure file')
    .addOption(
      new Option('--name <name>', 'save a structure’s preset in your folder under this name').conflicts(
        'out',
      ),
    )
    .option('-o, --out <file.json>', 'save a structure’s preset in this file, which must be new')
    .action(async (nameOrPath: string, flags: BakeFlags) =>
      (await import('./run-bake.js')).runBake(nameOrPath, flags, command),
    );
  addExamples(command, [
    'tautline new my-gong --from gong',
    'tautline bake my-gong',
    'tautline bake plate.json --out struck-plate.json',
  ]);
}
