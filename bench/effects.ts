import { Engine } from '../engine/engine.js';
import { Random } from '../engine/random.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { FACTORY_EFFECTS } from '../host-bridge/presets/programs.js';
import { BLOCK_FRAMES, cpuSeconds, RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const NOTE_ON = 0x90;

function effectShare(name: string): number {
  const { preset } = loadPreset(name);
  const engine = new Engine(preset, { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels() });
  const random = new Random(1);
  const noise = Float32Array.from({ length: RATE_HERTZ }, () => {
    random.draw();
    return 0.1 * random.value;
  });
  const [left, right] = [new Float32Array(RATE_HERTZ), new Float32Array(RATE_HERTZ)];
  for (let voice = 0; voice < preset.voices.count; voice++) engine.message(NOTE_ON, 40 + 2 * voice, 100);
  const second = (): void => {
    for (let at = 0; at < RATE_HERTZ; at += BLOCK_FRAMES)
      engine.process(noise, noise, left, right, at, BLOCK_FRAMES);
  };
  second();
  return 100 * [0, 1, 2].map(() => cpuSeconds(second)).sort((a, b) => a - b)[1];
}

export function benchEffects(): Row[] {
  return FACTORY_EFFECTS.map((name) => ({
    name: `the ${name} effect`,
    value: effectShare(name),
    unit: '% of a core',
    method: 'noise at 48 kHz with every voice held; the median of three seconds',
  }));
}
