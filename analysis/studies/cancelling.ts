// Ends a study that is cancelled before it has any row to keep.
import type { Report, Watcher } from './study.js';

class Cancelled extends Error {}

/** Tells the watcher of progress up to `share` of the whole, and unwinds to `orCancelled` once it cancels. */
export function progressOrCancel(watcher: Watcher, share = 1): Watcher['onProgress'] {
  return (done, stage) => {
    if (watcher.cancelled()) throw new Cancelled();
    watcher.onProgress(share * done, stage);
  };
}

export const cancelledReport = (): Report => ({ summary: [], rows: [], plots: [], stopped: 'Cancelled.' });

export function orCancelled(run: () => Report): Report {
  try {
    return run();
  } catch (error) {
    if (error instanceof Cancelled) return cancelledReport();
    throw error;
  }
}
