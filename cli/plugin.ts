import type { Command } from 'commander';
import { printResult, say } from './messages.js';
import { addExamples } from './options.js';

interface Flags {
  dir?: string;
  dpf?: string;
}

async function runInstall({ dir, dpf }: Flags): Promise<void> {
  const { install } = await import('../plugin/install/install.js');
  say('Building the plugins. The first time takes about a minute.');
  for (const { path } of await install(dir, dpf)) printResult(path);
  say('Installed. Have your DAW rescan, then look for Tautline and Tautline FX.');
}

async function runUninstall({ dir }: Flags): Promise<void> {
  const removed = (await import('../plugin/install/install.js')).uninstall(dir);
  for (const { path } of removed) printResult(path);
  say(
    removed.length > 0 ? 'Removed. Your presets and tunings are untouched.' : 'Nothing was installed there.',
  );
}

async function runStatus({ dir }: Flags): Promise<void> {
  printResult((await import('../plugin/install/status.js')).describeInstallation(dir));
}

export function addPluginCommand(program: Command): void {
  const plugin = program.command('plugin').description('install the LV2, VST3 and CLAP plugins for a DAW');
  const add = (name: string, description: string): Command =>
    plugin
      .command(name)
      .description(description)
      .option('--dir <folder>', 'one folder for all formats, in place of ~/.lv2, ~/.vst3 and ~/.clap');
  add('install', 'build the plugins and put them where hosts look')
    .option('--dpf <folder>', 'a copy of the DISTRHO Plugin Framework, in place of /usr/share/dpf')
    .action(runInstall);
  add('uninstall', 'remove the plugins').action(runUninstall);
  add('status', 'check the installation, and list the numbers of presets and tunings').action(runStatus);
  addExamples(plugin, ['tautline plugin install', 'tautline plugin status']);
}
