import type { KernelBackend } from '../../engine/kernels/kernels.js';

export interface Sound {
  /** Mono. */
  samples: Float32Array;
  sampleRateHertz: number;
}

export interface Recording extends Sound {
  name: string;
  /** The key that was played, if known. The pitch may be up to a tone away from it. */
  key?: number;
}

/** The work is synchronous. To cancel it, run it in a worker thread and terminate that. */
export interface Progress {
  /** `share` rises from 0 to 1. */
  onProgress?(share: number, stage: string): void;
  kernels?: KernelBackend;
}

/** A new value for one field of a preset. It replaces the old value whole. */
export interface Edit {
  path: (string | number)[];
  value: unknown;
}

export interface NoteEstimate {
  name: string;
  key: number;
  /** Where the note starts in its recording. */
  onsetSeconds: number;
  /** The first partial, as recorded. */
  pitchHertz: number;
  /** From the key's pitch at A440. */
  detuneCents: number;
  /** As recorded. This and the next four are absent where the exciter gives them no meaning. */
  inharmonicity?: number;
  /** What the fitted preset plays this key with, at velocity 80. */
  decaySeconds?: number;
  trebleDecaySeconds?: number;
  position?: number;
  /** A pluck's `hardness`, or a hammer's `feltNewtons`. */
  hardness?: number;
  distanceBeforeDecibels: number;
  distanceAfterDecibels: number;
}

export interface Fit {
  /** Onto the start preset. */
  edits: Edit[];
  /** In the order of the recordings. */
  notes: NoteEstimate[];
  /** The mean timbre distance from the recordings. */
  distanceBeforeDecibels: number;
  distanceAfterDecibels: number;
  /** What could not be fitted, and why. */
  warnings: string[];
}
