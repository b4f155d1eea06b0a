import { Engine } from '../engine/engine.js';
import type { Preset } from '../engine/instrument/schema.js';
import type { KernelBackend } from '../engine/kernels/kernels.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';

export const RATE_HERTZ = 48000;
export const BLOCK_FRAMES = 128;
const BLOCKS_PER_SECOND = RATE_HERTZ / BLOCK_FRAMES;
const ROUNDS = 3;

/** Seconds of processor time that `work` takes. */
export function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/**
 * The percentage of one core that `voices` notes take, room included. They are struck together on the
 * lower two thirds of the range, where strings have most modes, and held for a second. The median of
 * three rounds, after one to warm up.
 */
export function coreShare(
  preset: Preset,
  voices: number,
  kernels: KernelBackend | undefined = loadNativeKernels(),
): number {
  const engine = new Engine(
    { ...preset, voices: { ...preset.voices, mode: 'poly', count: voices } },
    { sampleRateHertz: RATE_HERTZ, kernels },
  );
  const left = new Float32Array(BLOCK_FRAMES);
  const right = new Float32Array(BLOCK_FRAMES);
  const [low, high] = preset.range;
  const keyCount = Math.max(Math.round(((high - low + 1) * 2) / 3), 1);
  const stride = Math.max(Math.floor(keyCount / voices), 1);
  const round = (): void => {
    engine.reset();
    for (let voice = 0; voice < voices; voice++) {
      engine.message(0x90 + Math.floor(voice / keyCount), low + ((voice * stride) % keyCount), 100);
    }
    if (engine.activeVoices !== voices) throw new Error(`${engine.activeVoices} voices sound, not ${voices}`);
    for (let block = 0; block < BLOCKS_PER_SECOND; block++) engine.render(left, right, 0, BLOCK_FRAMES);
  };
  round();
  const seconds = Array.from({ length: ROUNDS }, () => cpuSeconds(round)).sort((a, b) => a - b);
  return 100 * seconds[ROUNDS >> 1];
}
