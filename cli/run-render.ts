import { InputError } from '../engine/input-error.js';
import { MACRO_SLOTS } from '../engine/instrument/macros.js';
import type { Preset } from '../engine/instrument/schema.js';
import { readMidiFile } from '../host-bridge/files/midi-file.js';
import { refuseToOverwrite } from '../host-bridge/files/same-file.js';
import { isNoteOn, isProgramChange, type Sequence } from '../host-bridge/files/sequence.js';
import { type Cast, channelsWithNotes, idleChannelWarnings, loadCast } from '../host-bridge/offline/cast.js';
import { channelOf } from '../host-bridge/offline/stems.js';
import { type RenderResult, renderToWav } from '../host-bridge/render-file.js';
import { interruptibly } from './interrupt.js';
import { say, warn } from './messages.js';
import { ProgressBar } from './progress.js';
import type { FileFlags, RenderFlags } from './render.js';
import { loadSound } from './sound.js';

function warnOfUnknownPrograms({ messages }: Sequence, { programs, channels }: Cast): void {
  const changes = messages.filter(
    ({ bytes }) => isProgramChange(bytes) && bytes[1] >= programs.length && !channels.has(channelOf(bytes)),
  );
  const numbers = [...new Set(changes.map(({ bytes }) => bytes[1]))];
  if (programs.length === 0 || numbers.length === 0) return;
  warn(`ignoring changes to program ${numbers.join(', ')}: --programs covers 0 to ${programs.length - 1}`);
}

/** Stands in for `--preset` where every note has an instrument without it. */
function anyChannelPreset(sequence: Sequence, channels = new Map<number, string>()): string {
  const uncast = channelsWithNotes(sequence).filter((channel) => !channels.has(channel));
  if (uncast.length === 0) return [...channels.values()][0];
  throw new InputError(
    `the notes on channel ${uncast.join(', ')} have no instrument; give them one with --preset or --channel`,
  );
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

export async function runRender(
  input: string,
  presetName: string | undefined,
  flags: RenderFlags,
): Promise<void> {
  const sequence = readMidiFile(input);
  const cast = loadCast(
    presetName ?? anyChannelPreset(sequence, flags.channel),
    flags.programs,
    flags.channel,
  );
  const { preset, programs, channels } = cast;
  refuseToOverwrite(flags.out, [input, flags.tuning, flags.keymap, ...cast.files]);
  const sound = loadSound(flags);

  for (const warning of [...sequence.warnings, ...idleChannelWarnings(sequence, cast)]) warn(warning);
  if (!sequence.messages.some(({ bytes }) => isNoteOn(bytes))) warn(`${input} has no notes`);
  warnOfUnknownPrograms(sequence, cast);
  warnOfIdleMacros(flags, [preset, ...programs, ...channels.values()]);

  const bar = new ProgressBar(process.stderr);
  const result = await interruptibly((signal) =>
    renderToWav(sequence, preset, flags.out, {
      ...sound,
      sampleRateHertz: flags.sampleRate,
      blockFrames: flags.block,
      bits: flags.bits,
      tailSeconds: flags.tail,
      programs,
      channels,
      macros: flags.macro,
      signal,
      onProgress: (seconds, totalSeconds) => bar.update(seconds, totalSeconds),
    }).finally(() => bar.clear()),
  );
  report(result, flags.out);
}
