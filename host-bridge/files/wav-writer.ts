import { existsSync } from 'node:fs';
import { InputError } from '../../engine/input-error.js';
import { PendingFile } from './pending-file.js';
import { printable } from './printable.js';
import { unusedPath } from './unused-path.js';
import { bytesPerFrame, maximumFrames, type WavFormat, wavHeader } from './wav-format.js';

const BUFFER_FRAMES = 16384;
/** What 24 bits would round to zero is left undithered, so that silence stays silent. */
const SILENCE = 2 ** -24;

/** Streams stereo samples to a WAV file, which appears under its name at `close`. */
export class WavWriter {
  private readonly file: PendingFile;
  private readonly frameBytes: number;
  private readonly frameLimit: number;
  private readonly buffer: DataView;
  private bufferedFrames = 0;
  private storedFrames = 0;
  /** A fixed seed: the same samples always give the same file. */
  private noise = 0x2545f491;

  constructor(
    private readonly path: string,
    private readonly format: WavFormat,
  ) {
    this.frameBytes = bytesPerFrame(format.bits);
    this.frameLimit = maximumFrames(format);
    this.buffer = new DataView(new ArrayBuffer(BUFFER_FRAMES * this.frameBytes));
    this.file = new PendingFile(path);
    this.orAbort(() => this.file.append(wavHeader(format)));
  }

  /**
   * Throws `InputError` when the disk or the format is full. The caller may then `close`, to keep
   * the sound so far, or `abort`.
   */
  write(left: Float32Array, right: Float32Array, frames: number): void {
    if (this.storedFrames + this.bufferedFrames + frames > this.frameLimit) {
      throw new InputError(`cannot write ${printable(this.path)}: a WAV file holds 4 GB at most`);
    }
    for (let frame = 0; frame < frames; frame++) {
      const at = this.bufferedFrames * this.frameBytes;
      this.encode(left[frame], at);
      this.encode(right[frame], at + this.frameBytes / 2);
      if (++this.bufferedFrames === BUFFER_FRAMES) this.flush();
    }
  }

  close(otherPath?: string): void {
    this.orAbort(() => {
      this.flush();
      if (this.file.seekable) this.file.overwrite(wavHeader(this.format, this.storedFrames), 0);
      this.file.commit(otherPath);
    });
  }

  /** Closes a file that was cut short. It must not cost an earlier one, so it may get another name. */
  closeUnfinished(): string {
    const { target } = this.file;
    const taken = target !== undefined && existsSync(target);
    const otherPath = taken ? unusedPath(`${target.replace(/\.wav$/i, '')}-unfinished`, 'wav') : undefined;
    this.close(otherPath);
    return otherPath ?? this.path;
  }

  /** Leaves the path as it was. Harmless after `close`. */
  abort(): void {
    this.file.discard();
  }

  /** V8's Math.round branches on the fraction, which is as good as random here. */
  private encode(sample: number, at: number): void {
    if (this.format.bits === '32f') {
      this.buffer.setFloat32(at, sample, true);
    } else if (this.format.bits === '24') {
      const value = Math.max(-0x800000, Math.min(0x7fffff, Math.floor(sample * 0x800000 + 0.5)));
      this.buffer.setUint16(at, value & 0xffff, true);
      this.buffer.setInt8(at + 2, value >> 16);
    } else {
      const dither = Math.abs(sample) < SILENCE ? 0 : this.triangularNoise();
      const value = Math.max(-0x8000, Math.min(0x7fff, Math.floor(sample * 0x8000 + dither + 0.5)));
      this.buffer.setInt16(at, value, true);
    }
  }

  /** From -1 to 1: the difference of the two halves of a xorshift word. */
  private triangularNoise(): number {
    this.noise ^= this.noise << 13;
    this.noise ^= this.noise >>> 17;
    this.noise ^= this.noise << 5;
    return ((this.noise >>> 16) - (this.noise & 0xffff)) / 0x10000;
  }

  /** Throws as `write` does. After it, `close` needs no more room. */
  flush(): void {
    const frames = this.bufferedFrames;
    this.bufferedFrames = 0;
    this.file.append(new Uint8Array(this.buffer.buffer, 0, frames * this.frameBytes));
    this.storedFrames += frames;
  }

  private orAbort(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.abort();
      throw error;
    }
  }
}
