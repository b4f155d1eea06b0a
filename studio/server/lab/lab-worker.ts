import { constants, setPriority } from 'node:os';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { fitPreset, type Recording } from '../../../analysis/fit/index.js';
import { playabilityMap } from '../../../analysis/playability/index.js';
import { loadNativeKernels } from '../../../host-bridge/native-kernels.js';
import type { JobNews, Jobs } from '../../shared/protocol.js';
import type { JobRequest } from '../requests.js';
import type { Programme } from '../sound/deck-contract.js';
import { compare } from './compare.js';
import { film } from './film.js';
import { portrait } from './portrait.js';

export interface LabOrder {
  request: JobRequest;
  programme: Programme;
  recordings: Recording[];
}

const port = parentPort as MessagePort;
const kernels = loadNativeKernels();
const tell = (news: JobNews): void => port.postMessage(news);
const onProgress = (share: number, stage: string): void => tell({ share, stage });

async function work({ request, programme, recordings }: LabOrder): Promise<Jobs[keyof Jobs]['result']> {
  switch (request.job) {
    case 'portrait':
      return portrait(programme, request, kernels);
    case 'film':
      return film(programme, request, kernels);
    case 'compare':
      return recordings.map((recording) => compare(programme, recording, kernels));
    case 'fit':
      return fitPreset(programme.preset, recordings, { onProgress, kernels });
    case 'map':
      return playabilityMap(request.map, programme.preset, request.key, {
        columns: request.columns,
        rows: request.rows,
        kernels,
        onProgress,
        onAxes: (axes) => tell({ axes }),
        onCell: (column, row, cell) => tell({ cell: { ...cell, column, row } }),
      });
    case 'study':
      return (await import('./study.js')).studyPreset(programme.preset, request, onProgress);
  }
}

// Pictures must not take time from the sound. Only Linux gives each thread a priority of its own.
if (process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The process already runs lower than that.
  }
}

port.on('message', async (order: LabOrder) => {
  try {
    tell({ result: await work(order) });
  } catch (error) {
    tell({ error: (error as Error).message });
  }
});
