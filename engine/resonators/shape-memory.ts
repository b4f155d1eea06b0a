import type { Bank } from '../kernels/kernels.js';
import { Setting } from '../kernels/layout.js';
import type { Placement } from './placement.js';

const KEY_LENGTH = 6;

/** The shapes last worked out at one port. All the voices share it, so a new note need not repeat the work. */
export class ShapeMemory {
  private readonly key = new Float64Array(KEY_LENGTH).fill(Number.NaN);
  private readonly shapes: Float64Array;

  constructor(modeCount: number) {
    this.shapes = new Float64Array(modeCount);
  }

  /** Fills the row if it knows the shapes. `marks` are two numbers that change whenever the modes' shapes do. */
  recall(
    { rows, settings, capacity }: Bank,
    row: number,
    placement: Placement,
    marks: Float64Array,
  ): boolean {
    const { key, shapes } = this;
    const count = settings[Setting.modeCount];
    const samePlace =
      key[0] === placement.position && key[1] === placement.across && key[2] === placement.widthMetres;
    if (!samePlace || key[3] !== count || key[4] !== marks[0] || key[5] !== marks[1]) return false;
    for (let mode = 0; mode < count; mode++) rows[row * capacity + mode] = shapes[mode];
    return true;
  }

  keep({ rows, settings, capacity }: Bank, row: number, placement: Placement, marks: Float64Array): void {
    const { key, shapes } = this;
    const count = settings[Setting.modeCount];
    key[0] = placement.position;
    key[1] = placement.across;
    key[2] = placement.widthMetres;
    key[3] = count;
    key[4] = marks[0];
    key[5] = marks[1];
    for (let mode = 0; mode < count; mode++) shapes[mode] = rows[row * capacity + mode];
  }
}
