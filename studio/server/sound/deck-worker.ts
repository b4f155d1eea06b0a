// One of two threads that take turns to play. It outlives its engines, so V8 has already compiled the next.
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { warmUp } from '../../../engine/warm-up.js';
import { type LaneWriter, loadAudioAddon } from '../../../host-bridge/audio/addon.js';
import { BlockRenderer } from '../../../host-bridge/live/block-renderer.js';
import { collectGarbage } from '../../../host-bridge/live/heap.js';
import { LoadGovernor } from '../../../host-bridge/live/load-governor.js';
import { Handover } from '../../../host-bridge/live/part-memory.js';
import { loadNativeKernels } from '../../../host-bridge/native-kernels.js';
import { AuditionEngine } from './audition-engine.js';
import { BrowserLane } from './browser-lane.js';
import { type DeckNews, type DeckOrder, type DeckSetup, Gauge, type Programme } from './deck-contract.js';

const FADE_SECONDS = 0.06;
/** Adding a part brings this many new types at most. They are compiled as they play, which is sooner heard. */
const UNREHEARSED_TYPES = 2;

const { lane, memory, orderCount }: DeckSetup = workerData;
const port = parentPort as MessagePort;
const kernels = loadNativeKernels();
const rehearsed = new Set<string>();
const tell = (news: DeckNews): void => port.postMessage(news);

function rehearse(programme: Programme, allowedTypes: number): void {
  const types = new Set(Object.values(programme.preset.parts).map(({ type }) => type));
  const unknown = [...types].filter((type) => !rehearsed.has(type));
  if (unknown.length <= allowedTypes) return;
  warmUp(
    new AuditionEngine(programme, kernels, { gauges: memory.gauges.slice(), held: memory.held.slice() }),
  );
  for (const type of unknown) rehearsed.add(type);
}

function openLane({ left, right }: BlockRenderer): LaneWriter {
  if (memory.clock) return new BrowserLane(memory.clock, left, right, tell);
  const addon = loadAudioAddon();
  if (!addon) throw new Error('The audio addon is missing.');
  addon.raisePriority();
  return addon.openLane(lane, 1, left, right);
}

function takeRevoicings(engine: AuditionEngine): void {
  let latest: DeckOrder | undefined;
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) latest = next.message;
  if (latest) engine.revoice(latest.preset);
}

function play(programme: Programme, generation: number): void {
  rehearse(programme, UNREHEARSED_TYPES);
  const engine = new AuditionEngine(programme, kernels, memory);
  const governor = new LoadGovernor(engine, programme.sampleRateHertz);
  const renderer = new BlockRenderer(engine, programme.sampleRateHertz, memory.part, generation, governor);
  const writer = openLane(renderer);
  let ordersSeen = 0;
  let shedNotes = 0;
  let fading = false;
  Atomics.store(memory.part.handover, Handover.wanted, generation);
  tell({ type: 'playing' });
  for (let frames = 0; writer.write(frames); ) {
    frames = writer.awaitDemand();
    const orders = Atomics.load(orderCount, 0);
    if (orders !== ordersSeen) takeRevoicings(engine);
    ordersSeen = orders;
    // The device's mixer keeps this time itself.
    const start = memory.clock ? performance.now() : 0;
    renderer.render(writer.nextFrame(), frames);
    if (memory.clock) Atomics.add(memory.gauges, Gauge.busyMicroseconds, 1000 * (performance.now() - start));
    Atomics.add(memory.gauges, Gauge.shedNotes, engine.shedNotes - shedNotes);
    shedNotes = engine.shedNotes;
    if (!fading && Atomics.load(memory.part.handover, Handover.owner) > generation) {
      fading = true;
      writer.fadeOut(Math.round(FADE_SECONDS * programme.sampleRateHertz));
    }
  }
}

port.on('message', (order: DeckOrder) => {
  if (order.type === 'revoice') return;
  try {
    if (order.type === 'play') play(order, order.generation);
    else rehearse(order, 0);
  } catch (error) {
    if (order.type === 'play') tell({ type: 'failed', message: (error as Error).message });
  }
  // Now, and not while the next engine is built or heard.
  collectGarbage();
  tell({ type: 'idle' });
});
