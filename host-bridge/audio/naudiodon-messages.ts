import type { AudioDevice } from './backend.js';

export interface StartRequest {
  kind: 'start';
  deviceIndex: number;
  channels: number;
  sampleRateHertz: number;
  blockFrames: number;
  queueBlocks: number;
}

export type NaudiodonRequest = StartRequest | { kind: 'block'; samples: Float32Array } | { kind: 'close' };

export type NaudiodonReport =
  | { kind: 'devices'; devices: AudioDevice[] }
  | { kind: 'started' }
  | { kind: 'failed'; reason: string }
  | { kind: 'hungry' }
  | { kind: 'underflow' };
