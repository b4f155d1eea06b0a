import type { StoredHead } from '../families/surfaces-head-schema.js';
import type { Bank } from '../kernels/kernels.js';
import { Setting } from '../kernels/layout.js';
import { Random } from '../random.js';
import { type Head, weylCount, weylWavenumber } from './membrane-head.js';
import type { Placement } from './placement.js';
import { unpackRows } from './stored.js';

/** Cubic interpolation reads four points each way, so the grid has one more beyond each edge. */
const TAPS = 4;
export const pointsAlong = (cells: number): number => cells + TAPS - 1;

/** A circle's modes gain about one nodal diameter, at most, for this much of their zero. */
const ZERO_PER_DIAMETER = 1.9;

/**
 * The modes that `tautline bake` stored on a grid, and above them others at the density that Weyl's law
 * gives. Those are plane standing waves at random, as high modes of an irregular outline are (Berry 1977).
 */
export class BakedHead implements Head {
  readonly zeros: Float64Array;
  readonly volumeShares: Float64Array;
  readonly quietness: Float64Array;
  readonly twins: Int8Array;
  readonly lowestZero: number;
  readonly principalZero: number;
  readonly principalShare: number;
  private readonly columns: number;
  private readonly lines: number;
  /** The distance to the rim in radii, and then each stored mode. */
  private readonly grids: Float64Array[];
  /** For each mode above those: radians over the length and at its start, then the same across. */
  private readonly waves: Float64Array;
  private readonly points = new Int32Array(TAPS * TAPS);
  private readonly weights = new Float64Array(TAPS * TAPS);
  private readonly taps = new Float64Array(2 * TAPS);

  constructor({ zeros, means, extent, perimeter, cells, grids }: StoredHead, count: number) {
    [this.columns, this.lines] = cells;
    [this.lowestZero, this.principalZero] = zeros;
    this.grids = unpackRows(grids);
    const volumes = means.map((mean, mode) => (mean * zeros[mode]) ** 2);
    const shares = volumes.map((volume) => volume / (Math.max(...volumes) || 1));
    this.principalShare = shares[1];
    this.volumeShares = Float64Array.from({ length: count }, (_, mode) => shares[mode] ?? 0);
    this.twins = new Int8Array(count);

    const random = new Random(1);
    const draw = (): number => {
      random.draw();
      return random.value;
    };
    const lastCount = Math.max(weylCount(Math.PI, perimeter, zeros[zeros.length - 1]), 0) - zeros.length + 1;
    this.zeros = Float64Array.from(
      { length: count },
      (_, mode) => zeros[mode] ?? weylWavenumber(Math.PI, perimeter, lastCount + mode + draw() / 2),
    );
    this.quietness = this.zeros.map((zero, mode) => {
      const share = this.volumeShares[mode];
      return 1 / (share + (1 - share) / Math.max(zero / ZERO_PER_DIAMETER, 2) ** 3);
    });
    this.waves = Float64Array.from(
      [...this.zeros.subarray(zeros.length)].flatMap((zero) => {
        const bearing = Math.PI * draw();
        return [Math.cos(bearing), Math.sin(bearing)].flatMap((share, axis) => [
          zero * share * extent[axis],
          Math.PI * draw(),
        ]);
      }),
    );
  }

  writeShape({ rows, settings, capacity }: Bank, row: number, placement: Placement): void {
    const { grids, points, weights, waves, zeros } = this;
    const { position, across } = placement;
    this.locate(placement);
    let clearance = 0;
    for (let tap = 0; tap < points.length; tap++) clearance += weights[tap] * grids[0][points[tap]];
    clearance = Math.max(clearance, 0);
    const count = settings[Setting.modeCount];
    const stored = Math.min(grids.length - 1, count);
    for (let mode = 0; mode < stored; mode++) {
      const grid = grids[mode + 1];
      let shape = 0;
      for (let tap = 0; tap < points.length; tap++) shape += weights[tap] * grid[points[tap]];
      rows[row * capacity + mode] = clearance > 0 ? shape : 0;
    }
    for (let mode = stored, at = 0; mode < count; mode++, at += 4) {
      const wave =
        Math.sin(waves[at] * position + waves[at + 1]) * Math.sin(waves[at + 2] * across + waves[at + 3]);
      rows[row * capacity + mode] = Math.SQRT2 * wave * Math.min(zeros[mode] * clearance, 1);
    }
  }

  /** Sets the points and weights of Catmull-Rom interpolation. */
  private locate(placement: Placement): void {
    const { taps, points, weights } = this;
    const stride = pointsAlong(this.columns);
    let first = 0;
    for (let axis = 0; axis < 2; axis++) {
      const cells = axis === 0 ? this.columns : this.lines;
      const at = Math.min(Math.max(axis === 0 ? placement.position : placement.across, 0), 1) * cells;
      const cell = Math.min(Math.floor(at), cells - 1);
      const share = at - cell;
      const rest = 1 - share;
      taps[axis * TAPS] = -0.5 * share * rest * rest;
      taps[axis * TAPS + 1] = 1 + share * share * (1.5 * share - 2.5);
      taps[axis * TAPS + 2] = 1 + rest * rest * (1.5 * rest - 2.5);
      taps[axis * TAPS + 3] = -0.5 * rest * share * share;
      first += axis === 0 ? cell : cell * stride;
    }
    for (let line = 0; line < TAPS; line++) {
      for (let column = 0; column < TAPS; column++) {
        points[line * TAPS + column] = first + line * stride + column;
        weights[line * TAPS + column] = taps[column] * taps[TAPS + line];
      }
    }
  }
}
