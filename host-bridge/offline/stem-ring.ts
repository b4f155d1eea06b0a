/** Every piece of a stem but the last has this length. */
export const PIECE_FRAMES = 8192;
/** Five seconds at 48 kHz, in 2 MB: a busy passage of one instrument does not hold the others up. */
const PIECE_COUNT = 32;

const Slot = { written: 0, taken: 1, faults: 2, firstLength: 3 } as const;

interface Piece {
  left: Float32Array;
  right: Float32Array;
}

/** Carries one stem from the thread that renders it to the one that mixes. Both wrap the same memory. */
export class StemRing {
  private readonly counts: Int32Array;
  private readonly samples: Float32Array;

  constructor(
    readonly memory = new SharedArrayBuffer(4 * (Slot.firstLength + PIECE_COUNT * (1 + 2 * PIECE_FRAMES))),
  ) {
    this.counts = new Int32Array(memory, 0, Slot.firstLength + PIECE_COUNT);
    this.samples = new Float32Array(memory, this.counts.byteLength);
  }

  get faults(): number {
    return Atomics.load(this.counts, Slot.faults);
  }

  /** For the renderer: waits for room, and has `fill` write a piece. Returns whether more will follow. */
  write(fill: (piece: Piece) => { frames: number; faults: number }): boolean {
    const { counts } = this;
    const written = counts[Slot.written];
    while (Atomics.wait(counts, Slot.taken, written - PIECE_COUNT) !== 'not-equal');
    const { frames, faults } = fill(this.pieceAt(written, PIECE_FRAMES));
    counts[Slot.firstLength + (written % PIECE_COUNT)] = frames;
    Atomics.store(counts, Slot.faults, faults);
    Atomics.store(counts, Slot.written, written + 1);
    Atomics.notify(counts, Slot.written);
    return frames === PIECE_FRAMES;
  }

  /** For the mixer: whether there is a piece to take. */
  awaitPiece(milliseconds: number): boolean {
    const { counts } = this;
    const taken = counts[Slot.taken];
    Atomics.wait(counts, Slot.written, taken, milliseconds);
    return Atomics.load(counts, Slot.written) !== taken;
  }

  /** For the mixer, after `awaitPiece`. The piece is good only until `use` returns. */
  take(use: (piece: Piece) => void): void {
    const { counts } = this;
    const taken = counts[Slot.taken];
    use(this.pieceAt(taken, counts[Slot.firstLength + (taken % PIECE_COUNT)]));
    Atomics.store(counts, Slot.taken, taken + 1);
    Atomics.notify(counts, Slot.taken);
  }

  private pieceAt(number: number, frames: number): Piece {
    const start = (number % PIECE_COUNT) * 2 * PIECE_FRAMES;
    const side = (from: number): Float32Array => this.samples.subarray(from, from + frames);
    return { left: side(start), right: side(start + PIECE_FRAMES) };
  }
}
