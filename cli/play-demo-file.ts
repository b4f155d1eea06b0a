import { accessSync, constants, existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeFileAtomically } from '../host-bridge/files/atomic-file.js';
import { encodeMidiFile, type Sequence } from '../host-bridge/files/midi-file.js';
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

/** The user named no file, so none may be replaced. */
function unusedPath(): string {
  const folder = writableFolder();
  for (let number = 1; ; number++) {
    const path = join(folder, number === 1 ? 'tautline-demo.wav' : `tautline-demo-${number}.wav`);
    if (!existsSync(path)) return path;
  }
}

/** Writes the files that `--record` names, or else one of its own choosing, and prints the paths. */
export async function writeDemoFile(
  demo: Sequence,
  { preset, sound: { nativeKernels, ...sound }, recordPaths }: SessionOptions,
  sampleRateHertz: number = SAMPLE_RATE_HERTZ.usual,
): Promise<void> {
  const path = recordPaths.find((each) => !isMidiPath(each)) ?? unusedPath();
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
