import type { Worker } from 'node:worker_threads';
import { InputError } from '../../engine/input-error.js';
import type { AudioAddon } from '../audio/addon.js';
import { startAudioWorker } from './audio-thread.js';
import { sharedIntegers } from './part-memory.js';
import { Meter, type WorkerReady, type WorkerSetup } from './worker-contract.js';

interface Player {
  worker: Worker;
  meters: Int32Array;
}

/** The audio workers that are running, one to a lane of the mixer. */
export class Players {
  private readonly byLane = new Map<number, Player>();
  private readonly busySeconds: number[];
  private earlierFaults = 0;
  private earlierShedNotes = 0;
  private closed = false;

  /** `onCrash` hears of a worker that fails after it was ready. */
  constructor(
    private readonly addon: AudioAddon,
    private readonly onCrash: (error: Error) => void,
  ) {
    this.busySeconds = Array.from({ length: addon.laneCount }, (_, lane) => addon.busySeconds(lane));
  }

  get count(): number {
    return this.byLane.size;
  }

  get heldNotes(): number {
    return this.total(Meter.heldNotes);
  }

  get voices(): number {
    return this.total(Meter.voices);
  }

  get faults(): number {
    return this.earlierFaults + this.total(Meter.faults);
  }

  get shedNotes(): number {
    return this.earlierShedNotes + this.total(Meter.shedNotes);
  }

  get voicesHeldDown(): boolean {
    return this.total(Meter.withheldVoices) > 0;
  }

  /** The most time that one worker has spent rendering since the last call. */
  takeBusySeconds(): number {
    const spent = this.busySeconds.map((before, lane) => {
      this.busySeconds[lane] = this.addon.busySeconds(lane);
      return this.busySeconds[lane] - before;
    });
    return Math.max(...spent);
  }

  /** Resolves once the engine is built, warm and playing. The worker ends by itself after it is replaced. */
  start(setup: Omit<WorkerSetup, 'lane' | 'meters'>): Promise<WorkerReady> {
    return new Promise((resolve, reject) => {
      let lane = 0;
      while (this.byLane.has(lane)) lane++;
      if (this.closed || lane === this.addon.laneCount) throw new Error('no further engine can be started');
      const meters = sharedIntegers(Object.keys(Meter).length);
      const worker = startAudioWorker({ ...setup, lane, meters });
      this.byLane.set(lane, { worker, meters });
      // An error keeps its name from one thread to another, but not its class.
      let onError = (error: Error): void =>
        reject(error.name === 'InputError' ? new InputError(error.message) : error);
      worker.once('message', (ready: WorkerReady) => {
        onError = this.onCrash;
        resolve(ready);
      });
      worker.on('error', (error) => onError(error));
      worker.once('exit', () => {
        this.addon.closeLane(lane);
        this.byLane.delete(lane);
        this.earlierFaults += meters[Meter.faults];
        this.earlierShedNotes += meters[Meter.shedNotes];
        reject(new Error('the engine was stopped'));
      });
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.byLane.values()].map(({ worker }) => worker.terminate()));
  }

  private total(slot: number): number {
    return [...this.byLane.values()].reduce((sum, { meters }) => sum + meters[slot], 0);
  }
}
