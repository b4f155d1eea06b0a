import type { Command } from 'commander';
import type { BackendName } from '../host-bridge/audio/backend.js';
import type { Inventory } from '../host-bridge/live/inventory.js';
import { printJson, printResult, warn } from './messages.js';
import { addExamples } from './options.js';
import { backendOption } from './play-options.js';

function describe({ audio, midi }: Inventory): string {
  const outputs = audio.map(
    ({ index, name, host, channels, sampleRateHertz, isDefault }) =>
      `  ${index}: ${name} (${host}), ${channels} channels, ${sampleRateHertz} Hz${isDefault ? ', default' : ''}`,
  );
  const inputs = midi.map(({ name, host }) => `  ${name} (${host})`);
  const section = (title: string, lines: string[]): string[] => [
    title,
    ...(lines.length ? lines : ['  none found']),
  ];
  return [...section('Audio outputs:', outputs), ...section('MIDI inputs:', inputs)].join('\n');
}

export function addDevicesCommand(program: Command): void {
  const command = program
    .command('devices')
    .description('list audio outputs and MIDI inputs')
    .option('--json', 'print JSON')
    .addOption(backendOption())
    .action(async ({ json, backend }: { json?: boolean; backend: BackendName }) => {
      const inventory = await (await import('../host-bridge/live/inventory.js')).takeInventory(backend, warn);
      if (json) printJson(inventory);
      else printResult(describe(inventory));
    });
  addExamples(command, ['tautline devices', 'tautline devices --json']);
}
