import type { EngineOptions } from '../engine/engine.js';
import { InputError } from '../engine/input-error.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { loadTuning } from '../host-bridge/tuning/load.js';
import { warn } from './messages.js';
import type { SoundFlags } from './options.js';

function chooseKernels(choice: SoundFlags['kernels']): EngineOptions['kernels'] {
  if (choice === 'ts') return undefined;
  const kernels = loadNativeKernels();
  if (kernels) return kernels;
  const problem = 'the native kernels are missing (`tautline build` compiles them)';
  if (choice === 'native') throw new InputError(problem);
  warn(`${problem}; using the slower TypeScript kernels`);
  return undefined;
}

/** Reads the tuning files and loads the kernels that the shared flags ask for. */
export function loadSound(flags: SoundFlags): Omit<EngineOptions, 'sampleRateHertz'> {
  const { tuning: scale, keymap, dry, mpe, voices } = flags;
  const tuningHertz = scale === undefined && keymap === undefined ? undefined : loadTuning({ scale, keymap });
  return { tuningHertz, dry, mpe, voiceMode: voices, kernels: chooseKernels(flags.kernels) };
}
