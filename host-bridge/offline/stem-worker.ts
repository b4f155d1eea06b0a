// Renders some stems of a file, each into its ring, as far ahead of the mix as the rings allow.
import { type MessagePort, workerData } from 'node:worker_threads';
import { InputError } from '../../engine/input-error.js';
import { nativeKernelBackends } from '../native-kernels.js';
import { type PlayerOptions, SequencePlayer } from './sequence-player.js';
import { StemRing } from './stem-ring.js';
import type { Stem } from './stems.js';

export interface StemOrder {
  stems: (Stem & { memory: SharedArrayBuffer })[];
  options: Omit<PlayerOptions, 'kernels'>;
  kernelsName: string | undefined;
  /** The mixer may be blocked, and so hears no event. It looks here. */
  port: MessagePort;
}

export type StemNews = { type: 'started' } | { type: 'refused' | 'failed'; message: string };

const { stems, options, kernelsName, port }: StemOrder = workerData;
const tell = (news: StemNews): void => port.postMessage(news);
tell({ type: 'started' });
try {
  const kernels = nativeKernelBackends().find(({ name }) => name === kernelsName);
  let unfinished = stems.map(({ sequence, preset, memory }) => ({
    player: new SequencePlayer(sequence, preset, { ...options, kernels }),
    ring: new StemRing(memory),
  }));
  while (unfinished.length > 0) {
    unfinished = unfinished.filter(({ player, ring }) =>
      ring.write(({ left, right }) => ({ frames: player.read(left, right), faults: player.faults })),
    );
  }
} catch (error) {
  const { message, stack = message } = error as Error;
  tell(error instanceof InputError ? { type: 'refused', message } : { type: 'failed', message: stack });
}
