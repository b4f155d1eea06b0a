import { InputError } from '../../engine/input-error.js';
import { ByteStream } from './byte-stream.js';
import { printable } from './printable.js';
import { namesChunk, readWavHeader, type WavHeader } from './wav-header.js';

/** Less than this after the stated end is padding or a tag, and not sound. */
const LEAST_STRAY_BYTES = 256;

/** Streams a mono or stereo WAV file, or a pipe, as two channels. */
export class WavReader {
  readonly sampleRateHertz: number;
  /** A guess from the header and the file's size; 0 if neither tells. */
  readonly expectedFrames: number;
  /** What was wrong with the file. Complete once `read` has come to the end. */
  readonly warnings = new Set<string>();
  private readonly stream: ByteStream;
  private readonly header: WavHeader;
  private readonly frameBytes: number;
  private bytesLeft: number;
  private endChecked = false;

  constructor(private readonly path: string) {
    this.stream = new ByteStream(path, 'audio file');
    try {
      this.header = readWavHeader(this.stream, (reason) => {
        throw new InputError(`cannot read audio file ${printable(path)}: ${reason}`);
      });
    } catch (error) {
      this.stream.close();
      throw error;
    }
    const { sampleRateHertz, channels, sampleBytes, dataBytes } = this.header;
    const { totalBytes = Infinity, position } = this.stream;
    this.sampleRateHertz = sampleRateHertz;
    this.frameBytes = channels * sampleBytes;
    this.bytesLeft = dataBytes ?? Infinity;
    const expectedBytes = Math.min(dataBytes || Infinity, totalBytes - position);
    this.expectedFrames = expectedBytes < Infinity ? Math.floor(expectedBytes / this.frameBytes) : 0;
  }

  /** Fills the buffers, with silence after the end, and returns how many frames came from the file. */
  read(left: Float32Array, right: Float32Array): number {
    const { decode, sampleBytes } = this.header;
    const bytes = this.nextBytes(left.length * this.frameBytes);
    const frames = Math.floor(bytes.length / this.frameBytes);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = decode(bytes, frame * this.frameBytes);
      right[frame] = decode(bytes, (frame + 1) * this.frameBytes - sampleBytes);
      if (Number.isFinite(left[frame] + right[frame])) continue;
      if (!Number.isFinite(left[frame])) left[frame] = 0;
      if (!Number.isFinite(right[frame])) right[frame] = 0;
      this.warn('has samples that are not finite numbers; they are read as silence');
    }
    left.fill(0, frames);
    right.fill(0, frames);
    return frames;
  }

  close(): void {
    this.stream.close();
  }

  private nextBytes(count: number): Buffer {
    if (this.bytesLeft < count && !this.endChecked) this.checkEnd();
    const wanted = Math.min(count, this.bytesLeft);
    const bytes = this.stream.read(wanted);
    if (bytes.length < wanted && this.bytesLeft < Infinity) this.warn('is cut short; using what there is');
    this.bytesLeft = bytes.length < wanted ? 0 : this.bytesLeft - wanted;
    return bytes;
  }

  /** A recorder that dies leaves a length of zero, or an old one, with sound going on behind it. */
  private checkEnd(): void {
    this.endChecked = true;
    const after = this.stream.peek(this.bytesLeft + LEAST_STRAY_BYTES).subarray(this.bytesLeft);
    if (after.length < LEAST_STRAY_BYTES || /^(ID3|TAG)/.test(after.toString('latin1', 0, 3))) return;
    const { totalBytes = Infinity, position } = this.stream;
    const room = totalBytes - position - this.bytesLeft;
    const isChunkAt = (at: number): boolean =>
      namesChunk(after.subarray(at)) && after.readUInt32LE(at + 4) <= room;
    if (isChunkAt(0) || isChunkAt(1)) return;
    // Silence after a stated length is padding. Where none was stated, it is how the take begins.
    if (this.header.dataBytes !== 0) {
      if (room <= 4096 && after.every((byte) => byte === 0)) return;
      this.warn('goes on beyond the length that it states; reading to its end');
    }
    this.bytesLeft = Infinity;
  }

  private warn(problem: string): void {
    this.warnings.add(`${printable(this.path)} ${problem}`);
  }
}
