import type { Command } from 'commander';
import { printResult } from './messages.js';
import { addExamples } from './options.js';

const CLEAR_LINE = '\r\x1b[K';

async function runBake(nameOrPath: string): Promise<void> {
  const { bakePreset } = await import('../analysis/bake/bake-preset.js');
  let shown = '';
  const show = (line: string): void => {
    if (process.stderr.isTTY && line !== shown) process.stderr.write(CLEAR_LINE + line);
    shown = line;
  };
  try {
    const { path, parts } = bakePreset(nameOrPath, (part, share) =>
      show(`solving ${part}: ${Math.floor(100 * share)}%`),
    );
    show('');
    for (const { name, summary } of parts) {
      printResult(summary ? `${name}: ${summary}, stored in ${path}` : `${name}: inherited, and up to date`);
    }
  } finally {
    show('');
  }
}

export function addBakeCommand(program: Command): void {
  const command = program
    .command('bake')
    .description('compute a soundboard’s modes from its description, and store them in the preset')
    .argument('<name|file>', 'preset to update; its comments and layout are kept')
    .action(runBake);
  addExamples(command, ['tautline new my-piano --from grand-piano', 'tautline bake my-piano']);
}
