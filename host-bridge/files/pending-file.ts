import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import { fileError } from './file-error.js';
import { printable } from './printable.js';

/** Where a path leads, even to a file yet to be made. The caller's `stat` has ruled out a loop. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/**
 * An output that takes its name only at `commit`, so that a failure leaves no part of a file and an
 * earlier file unharmed. A device or pipe cannot be replaced, and is written directly.
 */
export class PendingFile {
  private descriptor: number | undefined;
  private move: { from: string; to: string } | undefined;
  private lengthBytes = 0;
  private readonly discardAtExit = (): void => this.discard();

  constructor(private readonly path: string) {
    if (path === '') throw new InputError('cannot write a file with no name');
    this.attempt(() => this.open());
    process.once('exit', this.discardAtExit);
  }

  /** False for a device or pipe, where `overwrite` is impossible. */
  get seekable(): boolean {
    return this.move !== undefined;
  }

  /** The file that `commit` will make or replace, past any links. Undefined for a device or pipe. */
  get target(): string | undefined {
    return this.move?.to;
  }

  /** Adds all of the bytes or, if it throws, none that will be in the committed file. */
  append(bytes: Uint8Array): void {
    this.write(bytes, this.seekable ? this.lengthBytes : undefined);
    this.lengthBytes += bytes.length;
  }

  overwrite(bytes: Uint8Array, positionBytes: number): void {
    this.write(bytes, positionBytes);
  }

  /** `otherPath` takes the place of the one first given, and must be on the same disk as `target`. */
  commit(otherPath?: string): void {
    try {
      this.attempt(() => {
        if (!this.move) return;
        ftruncateSync(this.openDescriptor(), this.lengthBytes);
        fsyncSync(this.openDescriptor());
        this.close();
        renameSync(this.move.from, otherPath ?? this.move.to);
      });
    } finally {
      this.discard();
    }
  }

  /** Harmless after `commit` or another `discard`. */
  discard(): void {
    process.off('exit', this.discardAtExit);
    this.close();
    if (this.move) rmSync(this.move.from, { force: true });
  }

  private open(): void {
    const existing = statSync(this.path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || this.path.endsWith('/') || this.path.endsWith(sep)) {
      throw new InputError(`cannot write ${printable(this.path)}: it is a folder`);
    }
    if (existing && !existing.isFile()) {
      this.descriptor = openSync(this.path, 'w');
      return;
    }
    // Renaming would replace a file that its owner has write-protected.
    if (existing) accessSync(this.path, constants.W_OK);
    const to = followLinks(resolve(this.path));
    const from = join(dirname(to), `.tautline-${randomBytes(6).toString('hex')}.tmp`);
    this.descriptor = openSync(from, 'wx', existing ? existing.mode & 0o777 : 0o666);
    this.move = { from, to };
  }

  private write(bytes: Uint8Array, positionBytes: number | undefined): void {
    this.attempt(() => {
      for (let done = 0; done < bytes.length; ) {
        const position = positionBytes === undefined ? null : positionBytes + done;
        done += writeSync(this.openDescriptor(), bytes, done, bytes.length - done, position);
      }
    });
  }

  private openDescriptor(): number {
    if (this.descriptor === undefined) throw new Error(`${this.path} is already closed`);
    return this.descriptor;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw fileError(error, 'write', this.path);
    }
  }
}
