// The process behind one plugin instance. This thread reads files and starts engines; each plays in a worker.
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { printable } from '../../host-bridge/files/printable.js';
import { startAudioThread } from '../../host-bridge/live/heap.js';
import { SheddingNotice } from '../../host-bridge/live/shedding-notice.js';
import { chooseSound } from './choose.js';
import { loadBridge } from './lane.js';
import { type Request, readRequests } from './requests.js';
import type { Kind } from './slots.js';
import { encodeSound } from './sound.js';
import type { WorkerSetup } from './worker.js';

const NOTICE_MILLISECONDS = 500;
const shedNotes = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

function report(problem: unknown): void {
  const text = problem instanceof Error ? problem.message : String(problem);
  try {
    writeSync(2, `Tautline: ${text.split('\n').map(printable).join('\n')}\n`);
  } catch {
    // A host that was started from a desktop may have no stderr.
  }
}

/** An orderly exit would wait for workers that are asleep in the addon. */
function end(): void {
  process.kill(process.pid, 'SIGKILL');
}

function startEngine(setup: WorkerSetup): Promise<void> {
  return new Promise((resolve, reject) => {
    const worker = startAudioThread(new URL('./worker.js', import.meta.url), setup);
    worker.once('error', reject);
    worker.once('message', () => {
      // The shell notices an ended process at once, and starts another.
      worker.once('error', (error) => {
        report(error);
        end();
      });
      resolve();
    });
  });
}

async function answer(request: Request, kind: Kind): Promise<string> {
  try {
    const { sound, refusals } = chooseSound(request, kind);
    refusals.forEach(report);
    await startEngine({
      lane: Number(request.lane),
      generation: Number(request.generation),
      sampleRateHertz: Number(request.sampleRateMillihertz) / 1000,
      offline: request.offline !== undefined,
      preset: sound.preset,
      tuningHertz: sound.tuning && Float64Array.from(sound.tuning.hertz),
      shedNotes,
    });
    return `${refusals.length === 0 ? 'ready' : 'refused'} ${encodeSound(sound)}`;
  } catch (error) {
    report(error);
    return 'failed ';
  }
}

try {
  const [protocolVersion, kind] = process.argv.slice(2);
  const bridge = loadBridge();
  bridge.dieWithParent();
  if (Number(protocolVersion) !== bridge.protocolVersion) {
    throw new Error('the plugin is from another version. Run `tautline plugin install` again.');
  }
  const notice = new SheddingNotice(report, 'A bounce plays them all.');
  setInterval(() => notice.update(Atomics.load(shedNotes, 0)), NOTICE_MILLISECONDS);
  const control = new Socket({ fd: bridge.controlDescriptor });
  for await (const request of readRequests(control))
    control.write(`${await answer(request, kind as Kind)}\n`);
} catch (error) {
  report(error);
}
end();
