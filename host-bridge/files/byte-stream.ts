import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { fileError } from './file-error.js';

const SKIP_BYTES = 1 << 16;

/** Reads a file or a pipe from start to end, with a look ahead. Failures are `InputError`s. */
export class ByteStream {
  /** Undefined for a pipe or device. */
  readonly totalBytes: number | undefined;
  /** Bytes read so far. */
  position = 0;
  private readonly descriptor: number;
  private ahead: Buffer = Buffer.alloc(0);

  constructor(
    private readonly path: string,
    private readonly what: string,
  ) {
    this.descriptor = this.attempt(() => openSync(path, 'r'));
    const status = fstatSync(this.descriptor);
    this.totalBytes = status.isFile() ? status.size : undefined;
  }

  /** The bytes that come next, which are fewer than `count` only at the end. */
  peek(count: number): Buffer {
    while (this.ahead.length < count) {
      const piece = Buffer.allocUnsafe(count - this.ahead.length);
      const received = this.attempt(() => readSync(this.descriptor, piece));
      if (received === 0) break;
      this.ahead = Buffer.concat([this.ahead, piece.subarray(0, received)]);
    }
    return this.ahead.subarray(0, count);
  }

  read(count: number): Buffer {
    const bytes = this.peek(count);
    this.ahead = this.ahead.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  skip(count: number): void {
    for (let left = count; left > 0; left -= SKIP_BYTES) {
      if (this.read(Math.min(left, SKIP_BYTES)).length === 0) return;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw fileError(error, `read ${this.what}`, this.path);
    }
  }
}
