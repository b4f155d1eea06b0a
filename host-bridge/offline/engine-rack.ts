import { availableParallelism } from 'node:os';
import type { MacroSlot } from '../../engine/instrument/macros.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { Limiter } from '../../engine/limiter.js';
import type { Sequence } from '../files/sequence.js';
import { type PlayerOptions, SequencePlayer } from './sequence-player.js';
import { PIECE_FRAMES, StemRing } from './stem-ring.js';
import { StemThread } from './stem-thread.js';
import { type Casting, type Stem, splitIntoStems } from './stems.js';

/** From 0 to 1. */
export type MacroValues = Partial<Record<MacroSlot, number>>;

export interface RackOptions extends PlayerOptions, Casting {
  /** The most workers to start. With fewer than two, this thread renders. The output does not depend on it. */
  threads?: number;
}

/** An engine cannot move between threads, so it takes more threads than cores to even the load out. */
const THREADS_PER_CORE = 2;
/** How long `read` leaves its caller without a chance to stop. */
const PATIENCE_MILLISECONDS = 50;

function usualThreads(): number {
  const cores = availableParallelism();
  return cores > 1 ? THREADS_PER_CORE * cores : 1;
}

/** Each stem goes to the thread with the fewest notes so far, the largest first. */
function shareOut<Share extends Stem>(stems: readonly Share[], threads: number): Share[][] {
  const shares = Array.from({ length: threads }, (): Share[] => []);
  const noteCount = (share: Share[]): number => share.reduce((sum, stem) => sum + stem.noteCount, 0);
  for (const stem of stems.toSorted((a, b) => b.noteCount - a.noteCount)) {
    shares.sort((a, b) => noteCount(a) - noteCount(b))[0].push(stem);
  }
  return shares;
}

/** The engines of one render, played as one. They are always added in the same order. Close it after use. */
export class EngineRack {
  private readonly players: SequencePlayer[] = [];
  private readonly rings: StemRing[] = [];
  private readonly threads: StemThread[] = [];
  private readonly ended = new Set<StemRing>();
  private readonly limiter: Limiter;
  private readonly piece = { left: new Float32Array(PIECE_FRAMES), right: new Float32Array(PIECE_FRAMES) };

  constructor(sequence: Sequence, preset: Preset, options: RackOptions) {
    const { programs, channels, threads = usualThreads(), ...playerOptions } = options;
    const stems = splitIntoStems(sequence, preset, { programs, channels });
    this.limiter = new Limiter(options.sampleRateHertz);
    if (Math.min(threads, stems.length) < 2) {
      this.players = stems.map((stem) => new SequencePlayer(stem.sequence, stem.preset, playerOptions));
      return;
    }
    this.rings = stems.map(() => new StemRing());
    const orders = stems.map((stem, index) => ({ ...stem, memory: this.rings[index].memory }));
    for (const share of shareOut(orders, Math.min(threads, stems.length))) {
      this.threads.push(new StemThread(share, playerOptions));
    }
  }

  /** Voices silenced for turning non-finite. */
  get faults(): number {
    return [...this.players, ...this.rings].reduce((sum, { faults }) => sum + faults, 0);
  }

  /**
   * Writes up to `PIECE_FRAMES` frames and returns how many, which is 0 after the end. Returns undefined
   * if a worker is not ready yet: ask again.
   */
  read(left: Float32Array, right: Float32Array): number | undefined {
    if (this.players.length === 1) return this.players[0].read(left, right);
    const rings = this.rings.filter((ring) => !this.ended.has(ring));
    if (!rings.every((ring) => ring.awaitPiece(PATIENCE_MILLISECONDS))) {
      for (const thread of this.threads) thread.throwIfFailed();
      return undefined;
    }
    left.fill(0);
    right.fill(0);
    let longest = 0;
    const add = (stemLeft: Float32Array, stemRight: Float32Array, frames: number): void => {
      for (let frame = 0; frame < frames; frame++) {
        left[frame] += stemLeft[frame];
        right[frame] += stemRight[frame];
      }
      longest = Math.max(longest, frames);
    };
    const { piece } = this;
    for (const player of this.players) add(piece.left, piece.right, player.read(piece.left, piece.right));
    for (const ring of rings) {
      ring.take((taken) => {
        add(taken.left, taken.right, taken.left.length);
        if (taken.left.length < PIECE_FRAMES) this.ended.add(ring);
      });
    }
    this.limiter.process(left, right, 0, longest);
    return longest;
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }
}
