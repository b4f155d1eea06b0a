import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageRoot } from '../package-root.js';
import type { AudioDevice } from './backend.js';

/** One audio worker's end of a sample ring. No call allocates. */
export interface LaneWriter {
  /** Waits a while for room, and returns how many frames to render next; 0 if there is still none. */
  awaitDemand(): number;
  /** The device frame, wrapped to 32 bits, at which the next frame written will play. */
  nextFrame(): number;
  /** Queues the start of the bound buffers. Returns false once the lane has faded out. */
  write(frames: number): boolean;
  fadeOut(frames: number): void;
}

/** Totals since the process began, except `periodFrames`, which is 0 until the stream first calls back. */
export interface MixerStatus {
  frames: number;
  periodFrames: number;
  lateBlocks: number;
  deviceUnderflows: number;
  tapLostFrames: number;
}

export interface PortAudioLibrary {
  path: string;
  devices: AudioDevice[];
  /** Returns the latency that the device reports, in seconds. */
  start(index: number, rateHertz: number, blockFrames: number, latencySeconds: number, jack: boolean): number;
  active(): boolean;
  /** Returns false if the library is stuck on a dead device; this copy of it cannot be opened again. */
  close(): boolean;
}

export interface JackMessage {
  input: number;
  frame: number;
  bytes: Uint8Array;
}

/** Inputs are numbered. 0 is the one for connections made by hand, and `connect` makes the others. */
export interface JackClient {
  /** Returns false where no server runs. `onNews` is called when a message or a graph change waits. */
  open(onNews: () => void): boolean;
  close(): void;
  alive(): boolean;
  takeGraphChange(): boolean;
  takeMessage(): JackMessage | undefined;
  sources(physicalOnly: boolean): string[];
  connections(input: number): string[];
  inputName(input: number): string;
  connect(source: string, input: number): boolean;
  disconnect(input: number): void;
}

/** The process has one mixer, which every thread sees. Only the main thread may use JACK and PortAudio. */
export interface AudioAddon {
  readonly laneCount: number;
  readonly jack: JackClient;
  /** Call before each stream. `blockFrames` 0 follows the device; a `regular` one has a known period. */
  configure(sampleRateHertz: number, blockFrames: number, bufferBlocks: number, regular: boolean): void;
  status(): MixerStatus;
  /** The stamp for an event that happens now. */
  frameNow(): number;
  /** How far after its stamp an event can be played for certain. */
  latencyFrames(): number;
  /** Fades the whole output, for good. */
  fadeOut(seconds: number): void;
  /** While on, the output is also kept for `readTap`, which returns the number of frames it filled. */
  setTap(on: boolean): void;
  readTap(left: Float32Array, right: Float32Array): number;
  /** Takes interleaved output in place of the PortAudio callback. Waits `patienceSeconds` for late workers. */
  pull(output: Float32Array, channels: number, patienceSeconds: number): void;
  openLane(lane: number, gain: number, left: Float32Array, right: Float32Array): LaneWriter;
  closeLane(lane: number): void;
  /** All the time that workers have spent rendering for a lane. */
  busySeconds(lane: number): number;
  /** Makes the calling thread real-time. Returns false where that is not allowed. */
  raisePriority(): boolean;
  openPortAudio(libraryNameOrPath: string): PortAudioLibrary;
  hush(on: boolean): void;
  silenceLibraries(): void;
}

/** Undefined where the addon has not been built. */
export function loadAudioAddon(): AudioAddon | undefined {
  const path = join(packageRoot, 'build/Release/tautline_audio.node');
  return existsSync(path) ? createRequire(import.meta.url)(path) : undefined;
}
