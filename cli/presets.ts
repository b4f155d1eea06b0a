import type { Command } from 'commander';
import { FACTORY_PROGRAMS } from '../host-bridge/presets/programs.js';
import { addExamples } from './options.js';

interface JsonFlag {
  json?: boolean;
}

/** Adds `presets`, `new` and `check`. */
export function addPresetCommands(program: Command): void {
  const presets = program
    .command('presets')
    .description('list the factory presets and your own')
    .option('--json', 'print JSON')
    .action(async ({ json = false }: JsonFlag) => (await import('./run-presets.js')).runPresets(json));
  addExamples(presets, ['tautline presets', 'tautline presets --json']);

  const create = program
    .command('new')
    .description('start a preset of your own, and print its path')
    .argument('<name>', 'letters, digits, "-" and "_"')
    .option('--from <name|file>', 'preset to start from', FACTORY_PROGRAMS[0])
    .action(async (name: string, { from }: { from: string }) =>
      (await import('./run-presets.js')).runNew(name, from),
    );
  addExamples(create, ['tautline new my-guitar', 'tautline new viola --from violin']);

  const check = program
    .command('check')
    .description('find the mistakes in a preset')
    .argument('<name|file>', 'preset to check')
    .option('--json', 'print JSON')
    .action(async (preset: string, { json = false }: JsonFlag) =>
      (await import('./run-check.js')).runCheck(preset, json),
    );
  addExamples(check, ['tautline check my-guitar', 'tautline check ./viola.json --json']);
}
