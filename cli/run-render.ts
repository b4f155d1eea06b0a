import { MACRO_SLOTS } from '../engine/instrument/macros.js';
import type { Preset } from '../engine/instrument/schema.js';
import { readMidiFile } from '../host-bridge/files/midi-file.js';
import { refuseToOverwrite } from '../host-bridge/files/same-file.js';
import { isNoteOn, isProgramChange, type Sequence } from '../host-bridge/files/sequence.js';
import { requireKind } from '../host-bridge/presets/kind.js';
import { type LoadedPreset, loadPreset } from '../host-bridge/presets/load.js';
import { type RenderResult, renderToWav } from '../host-bridge/render-file.js';
import { interruptibly } from './interrupt.js';
import { say, warn } from './messages.js';
import { ProgressBar } from './progress.js';
import type { FileFlags, RenderFlags } from './render.js';
import { loadSound } from './sound.js';

/** A preset that is named twice is loaded once, and so gets one engine. */
function loadPresets(names: readonly string[]): LoadedPreset[] {
  const loaded = new Map(
    [...new Set(names)].map((name) => [name, requireKind('instrument', loadPreset(name))]),
  );
  return names.flatMap((name) => loaded.get(name) ?? []);
}

function warnOfUnknownPrograms({ messages }: Sequence, programCount: number): void {
  const changes = messages.filter(({ bytes }) => isProgramChange(bytes) && bytes[1] >= programCount);
  const numbers = [...new Set(changes.map(({ bytes }) => bytes[1]))];
  if (programCount === 0 || numbers.length === 0) return;
  warn(`ignoring changes to program ${numbers.join(', ')}: --programs covers 0 to ${programCount - 1}`);
}

export function warnOfIdleMacros({ macro = {} }: FileFlags, presets: readonly Preset[]): void {
  const idle = MACRO_SLOTS.filter((slot) => slot in macro && !presets.some(({ macros }) => macros[slot]));
  for (const slot of idle) warn(`the macro ${slot} does nothing in this preset`);
}

export function report({ seconds, peak, faults }: RenderResult, path: string): void {
  if (faults > 0) {
    warn(`${faults} of the notes became unstable and fell silent; look for extreme values in the preset`);
  }
  const level = peak > 0 ? `peak ${(20 * Math.log10(peak)).toFixed(1)} dBFS` : 'silent';
  say(`Wrote ${path}: ${seconds.toFixed(1)} s, ${level}`);
}

export async function runRender(input: string, presetName: string, flags: RenderFlags): Promise<void> {
  const sequence = readMidiFile(input);
  const presets = loadPresets([presetName, ...(flags.programs ?? [])]);
  const [preset, ...programs] = presets.map((loaded) => loaded.preset);
  refuseToOverwrite(flags.out, [input, flags.tuning, flags.keymap, ...presets.flatMap(({ files }) => files)]);
  const sound = loadSound(flags);

  for (const warning of sequence.warnings) warn(warning);
  if (!sequence.messages.some(({ bytes }) => isNoteOn(bytes))) warn(`${input} has no notes`);
  warnOfUnknownPrograms(sequence, programs.length);
  warnOfIdleMacros(flags, [preset, ...programs]);

  const bar = new ProgressBar(process.stderr);
  const result = await interruptibly((signal) =>
    renderToWav(sequence, preset, flags.out, {
      ...sound,
      sampleRateHertz: flags.sampleRate,
      blockFrames: flags.block,
      bits: flags.bits,
      tailSeconds: flags.tail,
      programs,
      macros: flags.macro,
      signal,
      onProgress: (seconds, totalSeconds) => bar.update(seconds, totalSeconds),
    }).finally(() => bar.clear()),
  );
  report(result, flags.out);
}
