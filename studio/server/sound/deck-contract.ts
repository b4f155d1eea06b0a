import type { Preset } from '../../../engine/instrument/schema.js';
import type { PartMemory } from '../../../host-bridge/live/part-memory.js';

/** Slots of `DeckMemory.gauges`. Shares are in millionths. */
export const Gauge = { voices: 0, peak: 1, busyMicroseconds: 2, recentPeak: 3, shedNotes: 4 } as const;
export const MILLION = 1e6;
/** Slots of `DeckMemory.clock`: the frame that the browser has reached, and how far to render ahead of it. */
export const Clock = { played: 0, wanted: 1 } as const;

/** What the main thread and both decks share. */
export interface DeckMemory {
  part: PartMemory;
  gauges: Int32Array;
  /** The velocity of each key that is down, channel by channel. */
  held: Int32Array;
  /** Absent where the sound goes to a device. */
  clock?: Int32Array;
}

export interface DeckSetup {
  lane: number;
  memory: DeckMemory;
  /** Counts the orders sent, so that a deck that is playing need not allocate to look for one. */
  orderCount: Int32Array;
}

export interface Programme {
  preset: Preset;
  /** The instrument that is played into an effect. */
  source?: Preset;
  sampleRateHertz: number;
}

export type DeckOrder =
  | ({ type: 'play'; generation: number } & Programme)
  | ({ type: 'rehearse' } & Programme)
  | { type: 'revoice'; preset: Preset };

export type DeckNews =
  | { type: 'playing' | 'idle' }
  | { type: 'failed'; message: string }
  | { type: 'sound'; frame: number; samples: Float32Array };
