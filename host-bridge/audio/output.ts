import { setTimeout as sleep } from 'node:timers/promises';
import type { AudioAddon } from './addon.js';
import { isJack } from './backend.js';
import { describeDevice } from './choose-device.js';
import { type AudioStream, type OutputRequest, openStream } from './stream.js';

const WATCH_MILLISECONDS = 250;
/** Counted in looks, not in time, so that a suspended process does not take itself for a lost device. */
const STALLED_LOOKS = 8;
const RETRY_MILLISECONDS = 1000;

interface OutputListener {
  /** Called before the device is closed. */
  lost(): void;
  /** Called when a stream plays again, perhaps at another sample rate. */
  restored(): void;
}

/** Keeps a stream open: when its device is lost, says so and tries again until it is back. */
export class AudioOutput {
  /** While the device is away, the stream it had. */
  stream: AudioStream;
  connected = true;
  private readonly closing = new AbortController();
  private watching: Promise<void> = Promise.resolve();
  private earlierUnderflows = 0;

  constructor(
    private readonly addon: AudioAddon,
    private readonly request: OutputRequest,
    stream: AudioStream,
  ) {
    this.stream = stream;
  }

  get dropouts(): number {
    const { lateBlocks, deviceUnderflows } = this.addon.status();
    return lateBlocks + deviceUnderflows + this.earlierUnderflows + this.stream.backend.underflows();
  }

  /** From a MIDI message to the sound, as far as the device tells. */
  get latencySeconds(): number {
    return this.addon.latencyFrames() / this.stream.sampleRateHertz + this.stream.deviceLatencySeconds;
  }

  watch(listener: OutputListener, notify: (text: string) => void): void {
    this.watching = (async () => {
      while (await this.untilLost()) {
        this.connected = false;
        notify(`Lost the audio device ${describeDevice(this.stream.device)}. Retrying every second.`);
        listener.lost();
        await this.stream.backend.close();
        if (!(await this.reopen())) return;
        this.connected = true;
        notify(`Audio is back on ${describeDevice(this.stream.device)}.`);
        listener.restored();
      }
    })();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.watching;
    if (this.connected) await this.stream.backend.close();
    this.connected = false;
  }

  /** Resolves to false if the output is closed meanwhile, as do the two below. */
  private pause(milliseconds: number): Promise<boolean> {
    return sleep(milliseconds, true, { signal: this.closing.signal }).catch(() => false);
  }

  private async untilLost(): Promise<boolean> {
    let frames = -1;
    let stalledLooks = 0;
    while (await this.pause(WATCH_MILLISECONDS)) {
      const now = this.addon.status().frames;
      stalledLooks = now === frames ? stalledLooks + 1 : 0;
      frames = now;
      if (!this.stream.backend.active()) return true;
      // A JACK server says when it goes, and one that merely stalls would not let go of our ports.
      if (stalledLooks >= STALLED_LOOKS && !isJack(this.stream.device)) return true;
    }
    return false;
  }

  private async reopen(): Promise<boolean> {
    // Taking the sound card in JACK's absence would keep the server from starting again.
    const { device: lost } = this.stream;
    const device = isJack(lost) ? describeDevice(lost) : this.request.device && lost.name;
    while (await this.pause(RETRY_MILLISECONDS)) {
      const stream = await openStream(this.addon, { ...this.request, device }).catch(() => undefined);
      if (!stream) continue;
      this.earlierUnderflows += this.stream.backend.underflows();
      this.stream = stream;
      return true;
    }
    return false;
  }
}
