import { accessSync, constants } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeFileAtomically } from '../host-bridge/files/atomic-file.js';
import { encodeMidiFile, type Sequence } from '../host-bridge/files/midi-file.js';
import { unusedPath } from '../host-bridge/files/unused-path.js';
import { isMidiPath } from '../host-bridge/live/recorder.js';
import type { SessionOptions } from '../host-bridge/live/session.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { SAMPLE_RATE_HERTZ } from '../host-bridge/offline/limits.js';
import { renderToWav } from '../host-bridge/render-file.js';
import { interruptibly } from './interrupt.js';
import { printResult } from './messages.js';
import { ProgressBar } from './progress.js';

function writableFolder(): string {
  try {
    accessSync('.', constants.W_OK);
    return process.cwd();
  } catch {
    return tmpdir();
  }
}

/** Writes the files that `--record` names, or else one of its own choosing, and prints the paths. */
export async function writeDemoFile(
  demo: Sequence,
  { preset, sound: { nativeKernels, ...sound }, recordPaths }: SessionOptions,
  sampleRateHertz: number = SAMPLE_RATE_HERTZ.usual,
): Promise<void> {
  // Where the user has named no file, none may be replaced.
  const path =
    recordPaths.find((each) => !isMidiPath(each)) ??
    unusedPath(join(writableFolder(), 'tautline-demo'), 'wav');
  const bar = new ProgressBar(process.stderr);
  await interruptibly((signal) =>
    renderToWav(demo, preset.preset, path, {
      ...sound,
      sampleRateHertz,
      kernels: nativeKernels ? loadNativeKernels() : undefined,
      signal,
      onProgress: (seconds, totalSeconds) => bar.update(seconds, totalSeconds),
    }).finally(() => bar.clear()),
  );
  printResult(resolve(path));
  for (const midiPath of recordPaths.filter(isMidiPath)) {
    writeFileAtomically(midiPath, encodeMidiFile(demo));
    printResult(resolve(midiPath));
  }
}
