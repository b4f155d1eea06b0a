import type { Bank } from '../kernels/kernels.js';
import { Setting } from '../kernels/layout.js';
import type { Head } from './membrane-head.js';
import { type MembraneModes, membraneModes, POINTS_PER_RADIAN } from './membrane-modes.js';
import type { Placement } from './placement.js';

/** Turns the nodal lines off the axes, so that a stroke on an axis sounds both twins. */
const TWIN_RADIANS = 0.37;

export class RoundHead implements Head {
  readonly zeros: Float64Array;
  readonly volumeShares: Float64Array;
  readonly quietness: Float64Array;
  readonly twins: Int8Array;
  readonly lowestZero = 2.404825557695773;
  readonly principalZero = 3.831705970207512;
  readonly principalShare = 0;
  private readonly table: MembraneModes;

  constructor(count: number) {
    this.table = membraneModes(count);
    const { zeros, orders, turned } = this.table;
    this.zeros = zeros;
    this.volumeShares = Float64Array.from(orders, (order) => (order === 0 ? 1 : 0));
    this.quietness = Float64Array.from(orders, (order) => (order + 1) * (order + 1) * (order + 1));
    this.twins = Int8Array.from(orders, (order, mode) => (order === 0 ? 0 : 2 * turned[mode] - 1));
  }

  writeShape({ rows, settings, capacity }: Bank, row: number, placement: Placement): void {
    const { zeros, orders, turned, scales, bessel } = this.table;
    const x = 2 * placement.position - 1;
    const y = 2 * placement.across - 1;
    const radius = Math.min(Math.sqrt(x * x + y * y), 1);
    const bearing = Math.atan2(y, x) + TWIN_RADIANS;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const order = orders[mode];
      const at = zeros[mode] * radius * POINTS_PER_RADIAN;
      const point = Math.floor(at);
      const radial = bessel[point][order] + (at - point) * (bessel[point + 1][order] - bessel[point][order]);
      const around = Math.cos(order * bearing - (turned[mode] * Math.PI) / 2);
      rows[row * capacity + mode] = scales[mode] * radial * around;
    }
  }
}
