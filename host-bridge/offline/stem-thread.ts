import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { InputError } from '../../engine/input-error.js';
import { packageRoot } from '../package-root.js';
import type { PlayerOptions } from './sequence-player.js';
import type { StemNews, StemOrder } from './stem-worker.js';

const SCRIPT_PATH = join(packageRoot, 'dist/host-bridge/offline/stem-worker.js');
/** A thread that cannot start says so only to an event loop, which the library's caller does not turn. */
const LONGEST_START_MILLISECONDS = 120_000;

/** A worker that renders stems, as the thread that mixes them sees it. */
export class StemThread {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private startDeadline = performance.now() + LONGEST_START_MILLISECONDS;
  private failure: Error | undefined;

  constructor(stems: StemOrder['stems'], { kernels, ...options }: PlayerOptions) {
    const { port1, port2 } = new MessageChannel();
    const workerData: StemOrder = { stems, options, kernelsName: kernels?.name, port: port2 };
    // The caller's own flags, such as --input-type, may be ones that a worker refuses.
    this.worker = new Worker(SCRIPT_PATH, { workerData, transferList: [port2], execArgv: [] });
    this.worker.on('error', (error) => (this.failure = error));
    this.port = port1;
  }

  throwIfFailed(): void {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port)) {
      const news: StemNews = next.message;
      if (news.type === 'started') this.startDeadline = Number.POSITIVE_INFINITY;
      else this.failure = news.type === 'refused' ? new InputError(news.message) : new Error(news.message);
    }
    if (this.failure) throw this.failure;
    if (performance.now() > this.startDeadline) throw new Error('a rendering thread did not start');
  }

  close(): void {
    this.port.close();
    void this.worker.terminate();
  }
}
