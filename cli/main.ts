#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError } from '../engine/input-error.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { addAnalyseCommand } from './analyse.js';
import { addBakeCommand } from './bake.js';
import { addBuildCommand } from './build.js';
import { addCompletionCommand } from './completion.js';
import { addDevicesCommand } from './devices.js';
import { addFitCommand } from './fit.js';
import { printableLines, say } from './messages.js';
import { addExamples } from './options.js';
import { addPlayCommand } from './play.js';
import { addPluginCommand } from './plugin.js';
import { addPresetCommands } from './presets.js';
import { addProcessCommand } from './process.js';
import { addRenderCommand } from './render.js';
import { addStudioCommand } from './studio.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

/** Commands import their work only when they run, which keeps start-up and `--help` quick. */
function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
  const program = new Command('tautline')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for usage)')
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) });
  addPlayCommand(program);
  addRenderCommand(program);
  addProcessCommand(program);
  addPresetCommands(program);
  addStudioCommand(program);
  addAnalyseCommand(program);
  addBakeCommand(program);
  addFitCommand(program);
  addPluginCommand(program);
  addDevicesCommand(program);
  addBuildCommand(program);
  addCompletionCommand(program);
  return addExamples(program, [
    'tautline play --preset cello',
    'tautline render song.mid --preset nylon-guitar --out song.wav',
    'tautline process voice.wav --preset plate-reverb --out wet.wav',
    'tautline new my-guitar --from steel-guitar',
  ]);
}

// A reader such as `head` may close the pipe early, which is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = BAD_INPUT;
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  } else if (error instanceof InputError) {
    say(`error: ${error.message}`);
    process.exitCode = BAD_INPUT;
  } else {
    throw error;
  }
}
