import type { Command } from 'commander';
import type { BackendName } from '../host-bridge/audio/backend.js';
import type { Inventory } from '../host-bridge/live/inventory.js';
import { printJson, printResult } from './messages.js';
import { addExamples } from './options.js';
import { backendOption } from './play-options.js';

function describe({ audio, midi, missing }: Inventory): string {
  const outputs = audio.map(
    ({ index, name, host, channels, sampleRateHertz, isDefault }) =>
      `  ${index}: ${name} (${host}), ${channels} channels, ${sampleRateHertz} Hz${isDefault ? ', default' : ''}`,
  );
  const inputs = midi.map(({ name, host }) => `  ${name} (${host})`);
  const section = (title: string, lines: string[]): string[] => [
    title,
    ...(lines.length ? lines : ['  none found']),
  ];
  const advice = missing.flatMap(({ what, remedy }) => [`  ${what}`, `    ${remedy}`]);
  return [
    ...section('Audio outputs:', outputs),
    ...section('MIDI inputs:', inputs),
    ...(advice.length > 0 ? section('Missing:', advice) : []),
  ].join('\n');
}

export function addDevicesCommand(program: Command): void {
  const command = program
    .command('devices')
    .description('list audio outputs and MIDI inputs, and say what is missing')
    .option('--json', 'print JSON')
    .addOption(backendOption())
    .action(async ({ json, backend }: { json?: boolean; backend: BackendName }) => {
      const inventory = await (await import('../host-bridge/live/inventory.js')).takeInventory(backend);
      if (json) printJson(inventory);
      else printResult(describe(inventory));
    });
  addExamples(command, ['tautline devices', 'tautline devices --json']);
}
