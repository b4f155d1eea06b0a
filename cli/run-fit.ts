import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { applyEdits, fitPreset, type NoteEstimate, plainString } from '../analysis/fit/index.js';
import { readRecording } from '../analysis/fit/read-recording.js';
import type { Preset } from '../engine/instrument/schema.js';
import { writeFileAtomically } from '../host-bridge/files/atomic-file.js';
import { printable } from '../host-bridge/files/printable.js';
import { annotate } from '../host-bridge/presets/annotate.js';
import { JSON_SCHEMA_PATH } from '../host-bridge/presets/catalogue.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import type { FitFlags } from './fit.js';
import { printJson, printResult, warn } from './messages.js';
import { pathOfName, requireNew } from './new-preset.js';
import { loadSound } from './sound.js';
import { StageLine } from './stage-line.js';

const COLUMNS: [string, (note: NoteEstimate) => string | undefined][] = [
  ['key', ({ key }) => String(key)],
  ['pitch Hz', ({ pitchHertz }) => pitchHertz.toFixed(2)],
  ['cents', ({ detuneCents }) => detuneCents.toFixed(1)],
  ['inharmonicity', ({ inharmonicity }) => inharmonicity?.toExponential(2)],
  ['decay s', ({ decaySeconds }) => decaySeconds?.toFixed(2)],
  ['treble s', ({ trebleDecaySeconds }) => trebleDecaySeconds?.toFixed(2)],
  ['position', ({ position }) => position?.toFixed(3)],
  ['hardness', ({ hardness }) => hardness?.toFixed(hardness > 10 ? 0 : 2)],
  ['distance dB', ({ distanceAfterDecibels }) => distanceAfterDecibels.toFixed(1)],
];

function table(notes: NoteEstimate[]): string {
  const columns = COLUMNS.filter(([, show]) => show(notes[0]) !== undefined).map(([title, show]) => {
    const cells = [title, ...notes.map((note) => show(note) ?? '')];
    return cells.map((cell) => cell.padStart(Math.max(...cells.map(({ length }) => length))));
  });
  const names = ['recording', ...notes.map(({ name }) => printable(name))];
  return names.map((name, row) => [...columns.map((cells) => cells[row]), name].join('  ')).join('\n');
}

function presetText(preset: Preset, from: string, inputs: string[]): string {
  const { $schema: _, ...fields } = preset;
  const description = `Fitted to ${inputs.length === 1 ? 'a recorded note' : `${inputs.length} recorded notes`}`;
  const sources = inputs.map((path) => basename(path)).join(', ');
  return annotate(
    { $schema: pathToFileURL(JSON_SCHEMA_PATH).href, ...fields, description },
    printable(`A Tautline preset, started from ${from} and fitted to ${sources}.`),
  );
}

export function runFit(inputs: string[], flags: FitFlags): void {
  const path = flags.out ?? pathOfName(flags.name as string);
  requireNew(path, 'a fit');
  const start =
    flags.from === undefined ? { name: 'a plain string', preset: plainString() } : loadPreset(flags.from);
  const recordings = inputs.map((input, index) => ({ ...readRecording(input), key: flags.keys?.[index] }));
  for (const warning of recordings.flatMap(({ warnings }) => warnings)) warn(warning);
  const { kernels } = loadSound({});
  const fit = new StageLine().follow((onProgress) =>
    fitPreset(start.preset, recordings, { kernels, onProgress }),
  );
  // Again, since the fit took a while.
  requireNew(path, 'a fit');
  writeFileAtomically(path, presetText(applyEdits(start.preset, fit.edits), start.name, inputs));

  for (const warning of fit.warnings) warn(warning);
  if (flags.json) {
    printJson({ path, ...fit });
    return;
  }
  printResult(table(fit.notes));
  const [before, after] = [fit.distanceBeforeDecibels, fit.distanceAfterDecibels].map((value) =>
    value.toFixed(1),
  );
  printResult(`\nTimbre distance: ${before} dB before, ${after} dB after.\nSaved in ${printable(path)}`);
}
