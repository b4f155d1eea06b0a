import type { Context } from '../context.js';
import { MAX_FRAMES } from '../kernels/layout.js';

export const LINES = 16;
/** Keeps a silent room out of the subnormal numbers. */
export const NOISE_FLOOR = 1e-30;
const GROUP = 4;
const HADAMARD_SCALE = 1 / Math.sqrt(LINES);

/**
 * The delay lines of a room, each ending at a lossy wall. Their 16-point Hadamard transform is done
 * in place as two rounds of four points, so that each loop keeps its lines' state in registers.
 */
export class RoomPaths {
  readonly reflections = new Float64Array(LINES);
  readonly poles = new Float64Array(LINES);
  readonly inputSigns = new Float64Array(LINES);
  readonly outputSigns = new Float64Array(LINES);
  /** For each frame: a factor on every reflection, and the sound that comes out. */
  readonly openness = new Float64Array(MAX_FRAMES);
  readonly wetLeft = new Float64Array(MAX_FRAMES);
  readonly wetRight = new Float64Array(MAX_FRAMES);
  /** Kept only in an audited engine, which advances one frame at a time. */
  lostSquares = Number.NaN;
  suppliedSquares = Number.NaN;
  private readonly samples: Float64Array;
  private readonly cursors = new Int32Array(LINES);
  private readonly walls = new Float64Array(LINES);

  /** Line n spans `starts[n]` to `starts[n + 1]`. */
  constructor(
    private readonly context: Context,
    readonly starts: Int32Array,
  ) {
    this.samples = new Float64Array(starts[LINES]);
  }

  clear(): void {
    for (let index = 0; index < this.samples.length; index++) this.samples[index] = 0;
    for (let line = 0; line < LINES; line++) {
      this.walls[line] = 0;
      this.cursors[line] = this.starts[line];
    }
  }

  /** Adds to `wetLeft` from the even lines and to `wetRight` from the odd ones. */
  advance(left: Float64Array, right: Float64Array, frames: number): void {
    const { cursors, starts } = this;
    for (let from = 0; from < frames; ) {
      // No line wraps round within a run.
      let count = frames - from;
      for (let line = 0; line < LINES; line++) count = Math.min(count, starts[line + 1] - cursors[line]);
      if (this.context.audited) this.enterLosses();
      for (let group = 0; group < GROUP; group++) this.reflect(GROUP * group, from, count);
      for (let line = 0; line < GROUP; line++) this.scatter(line, line & 2 ? right : left, from, count);
      if (this.context.audited) this.enterSupply(left, right);
      for (let line = 0; line < LINES; line++) {
        cursors[line] += count;
        if (cursors[line] === starts[line + 1]) cursors[line] = starts[line];
      }
      from += count;
    }
  }

  /** The walls of four neighbouring lines, and the first round of the transform. */
  private reflect(line: number, from: number, count: number): void {
    const { samples, cursors, walls, poles, reflections, outputSigns, openness, wetLeft, wetRight } = this;
    const atA = cursors[line] - from;
    const atB = cursors[line + 1] - from;
    const atC = cursors[line + 2] - from;
    const atD = cursors[line + 3] - from;
    const poleA = poles[line];
    const poleB = poles[line + 1];
    const poleC = poles[line + 2];
    const poleD = poles[line + 3];
    const gainA = reflections[line] * (1 - poleA);
    const gainB = reflections[line + 1] * (1 - poleB);
    const gainC = reflections[line + 2] * (1 - poleC);
    const gainD = reflections[line + 3] * (1 - poleD);
    const signA = outputSigns[line];
    const signB = outputSigns[line + 1];
    const signC = outputSigns[line + 2];
    const signD = outputSigns[line + 3];
    let a = walls[line];
    let b = walls[line + 1];
    let c = walls[line + 2];
    let d = walls[line + 3];
    for (let frame = from; frame < from + count; frame++) {
      const open = openness[frame];
      a = samples[atA + frame] * gainA * open + NOISE_FLOOR + poleA * a;
      b = samples[atB + frame] * gainB * open + NOISE_FLOOR + poleB * b;
      c = samples[atC + frame] * gainC * open + NOISE_FLOOR + poleC * c;
      d = samples[atD + frame] * gainD * open + NOISE_FLOOR + poleD * d;
      wetLeft[frame] += a * signA + c * signC;
      wetRight[frame] += b * signB + d * signD;
      samples[atA + frame] = a + b + (c + d);
      samples[atB + frame] = a - b + (c - d);
      samples[atC + frame] = a + b - (c + d);
      samples[atD + frame] = a - b - (c - d);
    }
    walls[line] = a;
    walls[line + 1] = b;
    walls[line + 2] = c;
    walls[line + 3] = d;
  }

  /** The second round, over every fourth line, and the new sound. */
  private scatter(line: number, input: Float64Array, from: number, count: number): void {
    const { samples, cursors, inputSigns } = this;
    const atA = cursors[line] - from;
    const atB = cursors[line + GROUP] - from;
    const atC = cursors[line + 2 * GROUP] - from;
    const atD = cursors[line + 3 * GROUP] - from;
    const signA = inputSigns[line];
    const signB = inputSigns[line + GROUP];
    const signC = inputSigns[line + 2 * GROUP];
    const signD = inputSigns[line + 3 * GROUP];
    const scale = HADAMARD_SCALE;
    for (let frame = from; frame < from + count; frame++) {
      const added = input[frame];
      const a = samples[atA + frame] * scale;
      const b = samples[atB + frame] * scale;
      const c = samples[atC + frame] * scale;
      const d = samples[atD + frame] * scale;
      samples[atA + frame] = a + b + (c + d) + signA * added;
      samples[atB + frame] = a - b + (c - d) + signB * added;
      samples[atC + frame] = a + b - (c + d) + signC * added;
      samples[atD + frame] = a - b - (c - d) + signD * added;
    }
  }

  private enterLosses(): void {
    this.lostSquares = 0;
    for (let line = 0; line < LINES; line++) {
      const incident = this.samples[this.cursors[line]];
      const arriving = incident * this.reflections[line] * this.openness[0];
      this.lostSquares +=
        incident ** 2 - arriving ** 2 + this.poles[line] * (arriving - this.walls[line]) ** 2;
    }
  }

  private enterSupply(left: Float64Array, right: Float64Array): void {
    this.suppliedSquares = 0;
    for (let line = 0; line < LINES; line++) {
      const added = this.inputSigns[line] * (line & 2 ? right[0] : left[0]);
      this.suppliedSquares += added * (2 * this.samples[this.cursors[line]] - added);
    }
  }

  storedSquares(): number {
    let squares = 0;
    for (const wave of this.samples) squares += wave * wave;
    this.poles.forEach((pole, line) => {
      squares += (pole / (1 - pole)) * this.walls[line] ** 2;
    });
    return squares;
  }
}
