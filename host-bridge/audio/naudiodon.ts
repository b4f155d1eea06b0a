import { Worker } from 'node:worker_threads';
import { filter, firstValueFrom, fromEvent, map, merge, share } from 'rxjs';
import type { AudioAddon } from './addon.js';
import { type Backend, NoAudioError } from './backend.js';
import type { NaudiodonReport, NaudiodonRequest } from './naudiodon-messages.js';
import { showsDriverMessages } from './quietly.js';

const DEFAULT_BLOCK_FRAMES = 256;
const QUEUE_BLOCKS = 2;
/** Besides its queue, naudiodon holds the block it plays and the one that waits to get in. */
const HELD_BLOCKS = QUEUE_BLOCKS + 2;

export async function openNaudiodon(addon: AudioAddon): Promise<Backend> {
  const pump = new Worker(new URL('./naudiodon-pump.js', import.meta.url), {
    workerData: { showsDriverMessages },
  });
  const send = (request: NaudiodonRequest): void => pump.postMessage(request);
  let running = true;
  let underflows = 0;
  const ended = new Promise<void>((resolve) => pump.once('exit', () => resolve())).then(() => {
    running = false;
  });
  const reports = merge(
    fromEvent(pump, 'message', (report: NaudiodonReport) => report),
    merge(fromEvent(pump, 'error'), ended).pipe(
      map((): NaudiodonReport => ({ kind: 'failed', reason: 'its process ended' })),
    ),
  ).pipe(share());
  reports.pipe(filter(({ kind }) => kind === 'underflow')).subscribe(() => underflows++);
  const close = (): Promise<void> => {
    send({ kind: 'close' });
    return ended;
  };

  const listing = await firstValueFrom(reports);
  if (listing.kind !== 'devices') {
    await close();
    const reason = listing.kind === 'failed' ? listing.reason : listing.kind;
    throw new NoAudioError(`No audio device: naudiodon could not be loaded (${reason}).`);
  }
  return {
    devices: listing.devices,
    async start(device, { sampleRateHertz, blockFrames = DEFAULT_BLOCK_FRAMES, bufferBlocks }) {
      if (!running) throw new Error('its process ended');
      addon.configure(sampleRateHertz, blockFrames, bufferBlocks, false);
      send({
        kind: 'start',
        deviceIndex: device.index,
        channels: Math.min(2, device.channels),
        sampleRateHertz,
        blockFrames,
        queueBlocks: QUEUE_BLOCKS,
      });
      const answer = await firstValueFrom(reports);
      if (answer.kind === 'failed') throw new Error(answer.reason);
      return (HELD_BLOCKS * blockFrames) / sampleRateHertz;
    },
    active: () => running,
    underflows: () => underflows,
    close,
  };
}
