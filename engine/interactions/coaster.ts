import { MAX_COAST_FRAMES, MAX_TRACES, TRACE_LENGTH } from '../kernels/coast.js';
import type { Kernels, Samples } from '../kernels/kernels.js';
import { Cell } from '../kernels/layout.js';
import type { Resonator } from '../resonators/resonator.js';
import type { Gap } from './gap.js';
import type { Link } from './link.js';

/** Contacts that chatter are left to be stepped: a run begins only after this many open samples. */
const OPEN_FRAMES = 4;
/** The first run after a contact is this long, and each clear one doubles the next. */
const FIRST_RUN_FRAMES = 16;

/**
 * Lets linear modes ring freely while every contact on them is an open gap. It runs ahead on the fast
 * kernel, and goes back if a gap has closed on the way. Which samples coast does not depend on the runs.
 */
export class Coaster {
  /** Samples in a row in which no contact took part. The junction counts them. */
  openFrames = 0;
  private runFrames = FIRST_RUN_FRAMES;
  private count = 0;
  private readonly watched: Link[];
  /** For each watched contact: where the traces of its two ends begin. */
  private readonly starts: Int32Array;
  private readonly still: Samples;

  constructor(
    private readonly kernels: Kernels,
    private readonly resonators: readonly Resonator[],
    links: Link[],
  ) {
    this.watched = [...links];
    this.starts = new Int32Array(2 * links.length);
    this.still = resonators[0].bank.input.map(() => 0);
  }

  get ready(): boolean {
    return this.openFrames >= OPEN_FRAMES;
  }

  /** Takes the contacts that touch, and says whether they allow coasting. */
  watch(awake: Link[], count: number): boolean {
    for (let index = 0; index < this.resonators.length; index++) {
      if (this.resonators[index].bank.cells[Cell.stretchModulus] > 0) return false;
    }
    for (let index = 0; index < count; index++) {
      const link = awake[index];
      const { gap } = link.contact;
      if (gap === undefined || Number.isNaN(gap.metres)) return false;
      // Ports are numbered in the order of their contacts.
      let near = 0;
      let far = 0;
      for (let earlier = 0; earlier < index; earlier++) {
        const { cells, againstCells } = awake[earlier];
        if (cells === link.cells || againstCells === link.cells) near++;
        if (
          link.againstCells !== undefined &&
          (cells === link.againstCells || againstCells === link.againstCells)
        )
          far++;
      }
      if (near >= MAX_TRACES || far >= MAX_TRACES) return false;
      this.watched[index] = link;
      this.starts[2 * index] = near * TRACE_LENGTH;
      this.starts[2 * index + 1] = far * TRACE_LENGTH;
    }
    this.count = count;
    return true;
  }

  /** Advances the resonators in `Kernels.stepList` from one frame towards another, and returns the one reached. */
  run(from: number, end: number): number {
    const { kernels, resonators } = this;
    const frames = Math.min(end - from, this.runFrames);
    kernels.coast(resonators.length, from, frames, 0);
    let clear = frames;
    for (let index = 0; index < this.count; index++) clear = this.findClosing(index, clear);
    for (let index = 0; clear > 0 && index < this.count; index++) this.follow(index, clear);
    for (let index = 0; clear > 0 && index < resonators.length; index++) resonators[index].predicted = false;
    this.runFrames = Math.min(2 * this.runFrames, MAX_COAST_FRAMES);
    if (clear === frames) return from + frames;
    kernels.coast(resonators.length, from, clear, 1);
    this.openFrames = 0;
    this.runFrames = FIRST_RUN_FRAMES;
    return from + clear;
  }

  /** The first frame, below `frames`, in which a gap would close by the middle of the step. */
  private findClosing(index: number, frames: number): number {
    const { contact } = this.watched[index];
    const { side, metres } = contact.gap as Gap;
    const near = contact.resonator.bank.input;
    const far = contact.against?.bank.input ?? this.still;
    const nearStart = this.starts[2 * index];
    const farStart = this.starts[2 * index + 1];
    let last = near[nearStart] - far[farStart];
    for (let frame = 1; frame <= frames; frame++) {
      const next = near[nearStart + frame] - far[farStart + frame];
      if (side * (last + next) > 2 * metres) return frame - 1;
      last = next;
    }
    return frames;
  }

  /** Tells a contact what it would have seen in these frames. */
  private follow(index: number, frames: number): void {
    const { contact } = this.watched[index];
    const gap = contact.gap as Gap;
    const near = contact.resonator.bank.input;
    const far = contact.against?.bank.input ?? this.still;
    const nearStart = this.starts[2 * index];
    const farStart = this.starts[2 * index + 1];
    let swing = gap.swingMetres;
    for (let frame = 0; frame < frames; frame++) {
      const size = Math.abs(near[nearStart + frame] - far[farStart + frame]);
      if (size > swing) swing = size;
    }
    gap.swingMetres = swing;
    gap.previousMetres = near[nearStart + frames - 1] - far[farStart + frames - 1];
  }
}
