import { readMidiFile } from '../host-bridge/files/midi-file.js';
import { refuseToOverwrite } from '../host-bridge/files/same-file.js';
import { WavReader } from '../host-bridge/files/wav-reader.js';
import { requireKind } from '../host-bridge/presets/kind.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { processToWav } from '../host-bridge/process-file.js';
import { interruptibly } from './interrupt.js';
import { warn } from './messages.js';
import type { ProcessFlags } from './process.js';
import { ProgressBar } from './progress.js';
import { report, warnOfIdleMacros } from './run-render.js';
import { loadSound } from './sound.js';

export async function runProcess(input: string, flags: ProcessFlags): Promise<void> {
  const { preset, files } = requireKind('effect', loadPreset(flags.preset));
  const sequence = flags.midi === undefined ? undefined : readMidiFile(flags.midi);
  refuseToOverwrite(flags.out, [input, flags.midi, flags.tuning, flags.keymap, ...files]);
  const sound = loadSound(flags);
  const reader = new WavReader(input);
  for (const warning of sequence?.warnings ?? []) warn(warning);
  warnOfIdleMacros(flags, [preset]);

  const bar = new ProgressBar(process.stderr);
  const result = await interruptibly((signal) =>
    processToWav(reader, preset, flags.out, {
      ...sound,
      sequence,
      mix: flags.mix,
      macros: flags.macro,
      blockFrames: flags.block,
      bits: flags.bits,
      tailSeconds: flags.tail,
      signal,
      onProgress: (seconds, totalSeconds) => bar.update(seconds, totalSeconds),
    }).finally(() => {
      bar.clear();
      reader.close();
    }),
  );
  for (const warning of reader.warnings) warn(warning);
  if (result.peak > 1 && flags.bits !== '32f') {
    warn('the input goes beyond full scale and the output is clipped; --bits 32f keeps it whole');
  }
  report(result, flags.out);
}
