import type { EngineOptions } from '../../engine/engine.js';
import type { Preset } from '../../engine/instrument/schema.js';
import type { PartMemory } from './part-memory.js';

/** The engine's options in a form that can be sent to a worker. */
export interface SoundOptions extends Omit<EngineOptions, 'kernels' | 'sampleRateHertz'> {
  nativeKernels: boolean;
}

export interface WorkerSetup {
  preset: Preset;
  sound: SoundOptions;
  sampleRateHertz: number;
  gain: number;
  lane: number;
  generation: number;
  memory: PartMemory;
  meters: Int32Array;
}

/** Slots of `WorkerSetup.meters`, which the worker updates after each block. */
export const Meter = { voices: 0, faults: 1, shedNotes: 2, withheldVoices: 3, heldNotes: 4 } as const;

/** The worker's only message, sent just before its first block. */
export interface WorkerReady {
  realTime: boolean;
}
