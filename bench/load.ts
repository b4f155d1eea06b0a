import { Engine } from '../engine/engine.js';
import type { Preset } from '../engine/instrument/schema.js';
import type { KernelBackend } from '../engine/kernels/kernels.js';
import { Random } from '../engine/random.js';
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

/** Keys held on an instrument, or noise through an effect, that can be played again and again. */
export class Take {
  readonly input: Float32Array;
  /** The sound of the last playing, and the processor time of each of its seconds. */
  readonly left: Float32Array;
  readonly secondCosts: number[] = [];
  private readonly right: Float32Array;
  readonly engine: Engine;

  /** A key that is given twice plays on another channel. */
  constructor(
    preset: Preset,
    seconds: number,
    private readonly keys: number[],
  ) {
    const voices = { ...preset.voices, mode: 'poly' as const, count: Math.max(keys.length, 1) };
    this.engine = new Engine(
      { ...preset, voices },
      { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels() },
    );
    const random = new Random(1);
    this.input = Float32Array.from({ length: seconds * RATE_HERTZ }, () => {
      random.draw();
      return 0.1 * random.value;
    });
    this.left = new Float32Array(this.input.length);
    this.right = new Float32Array(this.input.length);
  }

  /** Returns the processor time. */
  play(): number {
    const { engine, keys, input, left, right, secondCosts } = this;
    engine.reset();
    keys.forEach((key, index) => {
      engine.message(0x90 + keys.slice(0, index).filter((other) => other === key).length, key, 100);
    });
    if (engine.activeVoices !== keys.length)
      throw new Error(`${engine.activeVoices} voices sound, not ${keys.length}`);
    for (let from = 0; from < left.length; from += RATE_HERTZ) {
      const end = Math.min(from + RATE_HERTZ, left.length);
      secondCosts[from / RATE_HERTZ] = cpuSeconds(() => {
        for (let at = from; at < end; at += BLOCK_FRAMES)
          engine.process(input, input, left, right, at, Math.min(BLOCK_FRAMES, end - at));
      });
    }
    return secondCosts.reduce((sum, cost) => sum + cost);
  }
}
