import type { Command } from 'commander';
import { bakePreset } from '../analysis/bake/bake-preset.js';
import { bakeStructure } from '../analysis/bake/bake-structure.js';
import { isStructureFile } from '../analysis/studies/structure-file.js';
import { writeFileAtomically } from '../host-bridge/files/atomic-file.js';
import { printable } from '../host-bridge/files/printable.js';
import { findPreset } from '../host-bridge/presets/catalogue.js';
import { PresetSource } from '../host-bridge/presets/source.js';
import type { BakeFlags } from './bake.js';
import { printResult, say } from './messages.js';
import { pathOfName, requireNew } from './new-preset.js';
import { StageLine } from './stage-line.js';

function withProgress<Result>(work: (onProgress: (what: string, share: number) => void) => Result): Result {
  return new StageLine(false).follow((show) => work((what, share) => show(share, `solving ${what}`)));
}

function updatePreset(path: string): void {
  for (const { name, summary } of withProgress((onProgress) => bakePreset(path, onProgress)).parts) {
    printResult(summary ? `${name}: ${summary}, stored in ${path}` : `${name}: inherited, and up to date`);
  }
}

export function runBake(nameOrPath: string, flags: BakeFlags, command: Command): void {
  const path = findPreset(nameOrPath);
  const source = new PresetSource(path, undefined, 'preset or structure');
  const placed = flags.out !== undefined || flags.name !== undefined;
  if (!isStructureFile(source.data)) {
    if (placed)
      command.error(
        'error: a preset is baked in place; copy it first with `tautline new NAME --from PRESET`',
      );
    updatePreset(path);
    return;
  }
  if (!placed) command.error('error: say where the structure’s preset goes, with --name or --out');
  const out = flags.out ?? pathOfName(flags.name as string);
  requireNew(out, 'a bake');
  const { text, summary } = withProgress((onProgress) =>
    bakeStructure(source, nameOrPath, (share) => onProgress('the structure', share)),
  );
  // Again, since the bake took a while.
  requireNew(out, 'a bake');
  writeFileAtomically(out, text);
  printResult(`${summary}, stored in ${printable(out)}`);
  say(`Hear it with \`tautline play --preset ${printable(flags.name ?? out)}\`.`);
}
