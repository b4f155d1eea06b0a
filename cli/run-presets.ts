import { InputError } from '../engine/input-error.js';
import { describePreset } from '../engine/instrument/describe.js';
import { printable } from '../host-bridge/files/printable.js';
import { listPresets, type PresetEntry, userPresetFolder } from '../host-bridge/presets/catalogue.js';
import { createPreset } from '../host-bridge/presets/create.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { printJson, printResult, say, warn } from './messages.js';

type Row = PresetEntry & ReturnType<typeof describePreset>;

/** No row for a broken preset, which must not hide the others. */
function rowsFor({ name, path, source }: PresetEntry): Row[] {
  try {
    return [{ name, ...describePreset(loadPreset(path).preset), source, path }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`leaving out ${name}: ${error.message}`);
    return [];
  }
}

function table(rows: readonly Row[]): string {
  const header = ['NAME', 'SOURCE', 'EXCITER', 'KEYS', 'DESCRIPTION'];
  const lines = [
    header,
    ...rows.map(({ name, source, exciter, range, description }) =>
      [name, source, exciter, range.join('-'), description.replace(/\s+/g, ' ')].map(printable),
    ),
  ];
  const widths = header.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const pad = (cells: string[]): string =>
    cells.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return lines.map((cells) => pad(cells).trimEnd()).join('\n');
}

export function runPresets(json: boolean): void {
  const rows = listPresets().flatMap(rowsFor);
  if (json) {
    printJson(rows);
  } else {
    printResult(table(rows));
    say(`\nYour own presets go in ${userPresetFolder()}; \`tautline new NAME\` starts one.`);
  }
}

export function runNew(wantedName: string, from: string): void {
  const { name, path } = createPreset(wantedName, from);
  printResult(path);
  say(`Edit that file while \`tautline play --preset ${name}\` runs, and hear each change as you save.`);
}
