import { Engine } from '../engine/engine.js';
import { warmUp } from '../engine/warm-up.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { BLOCK_FRAMES, cpuSeconds, RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const PRESET = 'grand-piano';
const ROUNDS = 3;
const CHORD_ROUNDS = 9;
const CHORD_BLOCKS = 40;
/** Two hands low down, where strings have most modes, and high up, where hammers take most steps. */
const CHORDS = [
  [24, 28, 31, 34, 36, 41, 43, 46, 48, 52],
  [36, 43, 48, 52, 55, 60, 64, 67, 72, 76],
  [72, 76, 79, 82, 84, 96, 100, 103, 106, 108],
];

const left = new Float32Array(BLOCK_FRAMES);
const right = new Float32Array(BLOCK_FRAMES);

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function allKeys(engine: Engine): Row {
  const round = (): void => {
    engine.reset();
    engine.message(0xb0, 64, 127);
    for (let key = 21; key <= 108; key++) engine.message(0x90, key, 127);
    for (let frame = 0; frame < RATE_HERTZ; frame += BLOCK_FRAMES)
      engine.render(left, right, 0, BLOCK_FRAMES);
  };
  return {
    name: 'Piano, all 88 keys with the pedal down',
    value: 100 * median(Array.from({ length: ROUNDS }, () => cpuSeconds(round))),
    unit: '% of a core',
    target: { atMost: 60 },
    method: `the first second after striking them all at velocity 127, median of ${ROUNDS}`,
  };
}

/** The median over rounds leaves out the work of V8's other threads. */
function slowestBlockPercent(engine: Engine, keys: number[]): number {
  const rounds = Array.from({ length: CHORD_ROUNDS }, () => {
    engine.reset();
    engine.message(0xb0, 64, 127);
    return Array.from({ length: CHORD_BLOCKS }, (_, block) => {
      const seconds = cpuSeconds(() => {
        if (block === 0) for (const key of keys) engine.message(0x90, key, 127);
        engine.render(left, right, 0, BLOCK_FRAMES);
      });
      return (100 * seconds * RATE_HERTZ) / BLOCK_FRAMES;
    });
  });
  return Math.max(...rounds[0].map((_, block) => median(rounds.map((round) => round[block]))));
}

/** Must be the first thing that its process does, since that is what the load is measured by. */
export function benchPiano(): Row[] {
  const engine = new Engine(loadPreset(PRESET).preset, {
    sampleRateHertz: RATE_HERTZ,
    kernels: loadNativeKernels(),
  });
  warmUp(engine);
  const loading = 'from the start of the process until the engine is built and warmed up';
  return [
    { name: 'Piano, loading', value: process.uptime(), unit: 's', target: { atMost: 2 }, method: loading },
    allKeys(engine),
    {
      name: 'Piano, ten notes fortissimo, slowest block',
      value: Math.max(...CHORDS.map((keys) => slowestBlockPercent(engine, keys))),
      unit: `% of a ${BLOCK_FRAMES}-frame block`,
      target: { atMost: 100 },
      method: `processor time from silence, note-ons included, the worst of ${CHORDS.length} chords; each block's median in ${CHORD_ROUNDS} rounds`,
    },
    {
      name: 'Piano, resident memory',
      value: (process.resourceUsage().maxRSS * 1024) / 1e6,
      unit: 'MB',
      target: { atMost: 250 },
      method: 'the peak of the process, after the rows above',
    },
  ];
}
