import { InputError } from '../../engine/input-error.js';

export type BackendName = 'portaudio' | 'naudiodon';

export interface AudioDevice {
  index: number;
  name: string;
  /** PortAudio's name for the driver family, such as "ALSA". */
  host: string;
  channels: number;
  sampleRateHertz: number;
  /** The lowest that the device recommends. */
  latencySeconds: number;
  isDefault: boolean;
}

export interface StreamFormat {
  sampleRateHertz: number;
  /** The back end chooses where this is undefined. */
  blockFrames: number | undefined;
  bufferBlocks: number;
}

/** One look at the system's devices, and at most one stream that plays the mixer's output. */
export interface Backend {
  readonly devices: readonly AudioDevice[];
  /** Resolves to the latency after the mixer, in seconds. After a failure it may be called again. */
  start(device: AudioDevice, format: StreamFormat): Promise<number>;
  active(): boolean;
  /** Dropouts that the mixer does not see. */
  underflows(): number;
  close(): Promise<void>;
}

/** There is nothing to play on, as opposed to a device that was asked for and failed. */
export class NoAudioError extends InputError {}

export function isJack(device: AudioDevice): boolean {
  return device.host.startsWith('JACK');
}
