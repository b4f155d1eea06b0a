import { Engine } from '../engine/engine.js';
import { warmUp } from '../engine/warm-up.js';
import { BlockRenderer } from '../host-bridge/live/block-renderer.js';
import { pushEvent } from '../host-bridge/live/event-ring.js';
import { createPartMemory } from '../host-bridge/live/part-memory.js';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { FACTORY_PROGRAMS } from '../host-bridge/presets/programs.js';
import { densePlaying } from './dense-playing.js';
import { BLOCK_FRAMES, RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const SECONDS = 3;
const PASSES = 3;

/** Each block's time as a percentage of its length. The least of several passes leaves out the system's own pauses. */
function blockLoads(name: string): Float64Array {
  const { preset } = loadPreset(name);
  const engine = new Engine(preset, { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels() });
  const messages = densePlaying(preset.range, SECONDS);
  const loads = new Float64Array((SECONDS * RATE_HERTZ) / BLOCK_FRAMES).fill(Infinity);
  warmUp(engine);
  for (let pass = 0; pass < PASSES; pass++) {
    const memory = createPartMemory();
    for (const { seconds, bytes } of messages) pushEvent(memory.scheduled, seconds * RATE_HERTZ, bytes);
    const renderer = new BlockRenderer(engine, RATE_HERTZ, memory, 1);
    engine.reset();
    for (let block = 0; block < loads.length; block++) {
      const before = process.cpuUsage();
      const start = performance.now();
      renderer.render(block * BLOCK_FRAMES, BLOCK_FRAMES);
      const clockSeconds = (performance.now() - start) / 1e3;
      // The clock counts other processes, and the processor time counts V8's other threads.
      const { user, system } = process.cpuUsage(before);
      const seconds = Math.min(clockSeconds, (user + system) / 1e6);
      loads[block] = Math.min(loads[block], (100 * seconds * RATE_HERTZ) / BLOCK_FRAMES);
    }
  }
  return loads.sort();
}

export function benchBlocks(): Row[] {
  const method = `${SECONDS} s of 20 notes and 100 controls a second; each block's least time in ${PASSES} passes`;
  const unit = `% of a ${BLOCK_FRAMES}-frame block`;
  return FACTORY_PROGRAMS.flatMap((name) => {
    const loads = blockLoads(name);
    return [
      { name: `${name}, median block`, value: loads[loads.length >> 1], unit, method },
      { name: `${name}, slowest block`, value: loads[loads.length - 1], unit, method },
    ];
  });
}
