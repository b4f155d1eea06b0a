import type { AudioAddon } from '../audio/addon.js';
import { encodeMidiFile, type TimedMessage } from '../files/midi-file.js';
import { PendingFile } from '../files/pending-file.js';
import { WavWriter } from '../files/wav-writer.js';
import { type MidiEvent, startsNote } from '../midi/event.js';

const DRAIN_MILLISECONDS = 100;
const DRAIN_FRAMES = 8192;

export function isMidiPath(path: string): boolean {
  return /\.midi?$/i.test(path);
}

/** Its file is opened at once, so that a bad path shows before the take, and gets its name at `finish`. */
export interface Recorder {
  /** Time zero of the file. */
  begin(): void;
  /** `frame` is when the message sounds. */
  add(event: MidiEvent): void;
  /** Returns the path that it wrote. */
  finish(): string;
  /** Leaves the path as it was. */
  abort(): void;
}

/** Writes what the device is given. */
export class AudioRecorder implements Recorder {
  private readonly writer: WavWriter;
  private readonly left = new Float32Array(DRAIN_FRAMES);
  private readonly right = new Float32Array(DRAIN_FRAMES);
  private timer: NodeJS.Timeout | undefined;
  private full = false;

  constructor(
    private readonly path: string,
    private readonly addon: AudioAddon,
    private readonly sampleRateHertz: number,
    private readonly notify: (text: string) => void,
  ) {
    this.writer = new WavWriter(path, { sampleRateHertz, bits: '24' });
  }

  begin(): void {
    this.addon.setTap(true);
    this.timer = setInterval(() => this.drain(), DRAIN_MILLISECONDS);
  }

  add(): void {}

  finish(): string {
    this.stopTap();
    this.drain();
    if (!this.full) this.writer.close();
    const path = this.full ? this.writer.closeUnfinished() : this.path;
    const lostSeconds = this.addon.status().tapLostFrames / this.sampleRateHertz;
    if (lostSeconds > 0) this.notify(`${path} lacks ${lostSeconds.toFixed(1)} s: the disk fell behind.`);
    return path;
  }

  abort(): void {
    this.stopTap();
    this.writer.abort();
  }

  private stopTap(): void {
    clearInterval(this.timer);
    this.addon.setTap(false);
  }

  private drain(): void {
    try {
      while (!this.full) {
        const frames = this.addon.readTap(this.left, this.right);
        if (frames === 0) return;
        this.writer.write(this.left, this.right, frames);
        // A disk that filled up only in `close` would cost the whole take.
        this.writer.flush();
      }
    } catch (error) {
      this.full = true;
      this.stopTap();
      this.notify(`${(error as Error).message}. The recording ends here; playing goes on.`);
    }
  }
}

/** Writes the performance, lined up with the audio. */
export class MidiRecorder implements Recorder {
  private readonly file: PendingFile;
  private readonly messages: TimedMessage[] = [];
  private startFrame = 0;

  constructor(
    private readonly path: string,
    private readonly addon: AudioAddon,
    private readonly sampleRateHertz: number,
  ) {
    this.file = new PendingFile(path);
  }

  begin(): void {
    this.startFrame = this.addon.status().frames;
  }

  add({ frame, bytes }: MidiEvent): void {
    this.messages.push({ seconds: this.secondsAt(frame), bytes });
  }

  finish(): string {
    const endSeconds = this.secondsAt(this.addon.frameNow() + this.addon.latencyFrames());
    // The demo is added ahead of time. If it was cut short, only its releases still belong in the file.
    const messages = this.messages
      .filter(({ seconds, bytes }) => seconds <= endSeconds || !startsNote(bytes))
      .map(({ seconds, bytes }) => ({ seconds: Math.min(seconds, endSeconds), bytes }));
    this.file.append(encodeMidiFile({ messages, endSeconds }));
    this.file.commit();
    return this.path;
  }

  abort(): void {
    this.file.discard();
  }

  private secondsAt(frame: number): number {
    return Math.max(0, frame - this.startFrame) / this.sampleRateHertz;
  }
}
