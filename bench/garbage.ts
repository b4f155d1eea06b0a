import { once } from 'node:events';
import { pushEvent } from '../host-bridge/live/event-ring.js';
import { startAudioThread } from '../host-bridge/live/heap.js';
import { createPartMemory } from '../host-bridge/live/part-memory.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { densePlaying } from './dense-playing.js';
import type { GarbageReport, GarbageSetup } from './garbage-worker.js';
import { RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const SECONDS = 60;
const RUNS = 2;

export async function benchGarbage(
  names: readonly string[] = ['nylon-guitar', 'cello', 'dulcimer'],
): Promise<Row[]> {
  const rows: Row[] = [];
  for (const name of names) {
    const { preset } = loadPreset(name);
    const workerData: GarbageSetup = { preset, memory: createPartMemory(), seconds: SECONDS, runs: RUNS };
    for (const { seconds, bytes } of densePlaying(preset.range, RUNS * SECONDS)) {
      pushEvent(workerData.memory.scheduled, seconds * RATE_HERTZ, bytes);
    }
    const worker = startAudioThread(new URL('./garbage-worker.js', import.meta.url), workerData);
    const [{ collections, bytes }]: GarbageReport[] = await once(worker, 'message');
    const method = `the audio worker's block function in a worker, ${RUNS * SECONDS} s of 20 notes and 100 controls a second`;
    rows.push({
      name: `Garbage collections, ${name}`,
      value: collections,
      unit: '',
      target: { atMost: 0 },
      method,
    });
    if (collections > 0) continue;
    for (const [run, grown] of bytes.entries())
      rows.push({
        name: `Heap growth in minute ${run + 1}, ${name}`,
        value: grown / 1024,
        unit: 'kB',
        method,
      });
  }
  return rows;
}
