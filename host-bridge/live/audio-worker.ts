// Builds one engine and plays it into one lane of the mixer. After that its event loop never turns.
import { once } from 'node:events';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { Engine } from '../../engine/engine.js';
import { warmUp } from '../../engine/warm-up.js';
import { type LaneWriter, loadAudioAddon } from '../audio/addon.js';
import { loadNativeKernels } from '../native-kernels.js';
import { BlockRenderer } from './block-renderer.js';
import { collectGarbage } from './heap.js';
import { LoadGovernor } from './load-governor.js';
import { Meter, type WorkerReady, type WorkerSetup } from './worker-contract.js';

const FADE_SECONDS = 0.25;

function play(
  engine: Engine,
  renderer: BlockRenderer,
  lane: LaneWriter,
  meters: Int32Array,
  fadeFrames: number,
): void {
  let fading = false;
  for (;;) {
    const frames = lane.awaitDemand();
    // Called even for no frames: V8 heeds `terminate` on entering a function, but rarely in a bare loop.
    renderer.render(lane.nextFrame(), frames);
    if (!lane.write(frames)) return;
    meters[Meter.voices] = engine.activeVoices;
    meters[Meter.heldNotes] = engine.heldNotes;
    meters[Meter.faults] = engine.faults;
    meters[Meter.shedNotes] = engine.shedNotes;
    meters[Meter.withheldVoices] = engine.polyphony - engine.voiceLimit;
    if (!fading && renderer.finished) {
      fading = true;
      lane.fadeOut(fadeFrames);
    }
  }
}

const [setup]: WorkerSetup[] = await once(parentPort as MessagePort, 'message');
const { preset, sound, sampleRateHertz, gain, lane, generation, memory, meters } = setup;
const addon = loadAudioAddon();
if (!addon) throw new Error('The audio addon is missing.');
const kernels = sound.nativeKernels ? loadNativeKernels() : undefined;
const engine = new Engine(preset, { ...sound, sampleRateHertz, kernels });
warmUp(engine);
const governor = new LoadGovernor(engine, sampleRateHertz);
governor.warmUp();
const renderer = new BlockRenderer(engine, sampleRateHertz, memory, generation, governor);
const writer = addon.openLane(lane, gain, renderer.left, renderer.right);
collectGarbage();
const ready: WorkerReady = { realTime: addon.raisePriority() };
parentPort?.postMessage(ready);
play(engine, renderer, writer, meters, Math.round(FADE_SECONDS * sampleRateHertz));
// A thread takes many blocks to end, and each would count as a dropout while its lane is open.
addon.closeLane(lane);
