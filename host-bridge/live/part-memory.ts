import { ENGINE_STATE_LENGTH } from '../../engine/engine.js';
import { createEventRing } from './event-ring.js';

/** Slots of `PartMemory.handover`. The engines of a part are numbered from 1, in the order they are built. */
export const Handover = {
  /** The engine that should take new notes; the main thread sets it once that one is ready. */
  wanted: 0,
  /** The engine that does. Only that engine changes this, after writing the state and the cursors. */
  owner: 1,
  liveCursor: 2,
  scheduledCursor: 3,
} as const;

/** What the main thread and all the engines of one part share. It survives `postMessage`. */
export interface PartMemory {
  live: Int32Array;
  /** Messages known far ahead, kept apart so that live ones do not queue behind them. */
  scheduled: Int32Array;
  handover: Int32Array;
  state: Float64Array;
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

export function createPartMemory(): PartMemory {
  return {
    live: createEventRing(),
    scheduled: createEventRing(),
    handover: sharedIntegers(Object.keys(Handover).length),
    state: new Float64Array(new SharedArrayBuffer(ENGINE_STATE_LENGTH * Float64Array.BYTES_PER_ELEMENT)),
  };
}
