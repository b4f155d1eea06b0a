import {
  type GridBank,
  GridCell,
  GridSetting,
  MAX_SPAN,
  pointCount,
  Shape,
} from '../../kernels/grid/layout.js';
import { Cell, MAX_PORTS } from '../../kernels/layout.js';
import type { Placement } from '../placement.js';

/** Lays ports on a grid, as it will be at the end of its glide. */
export class GridPorts {
  /** Length and width. */
  readonly sidesMetres = new Float64Array(2);
  /** Metres for a unit of the grid's scaled displacement: k / √(mass of a point). */
  unitMetres = Number.NaN;
  private readonly axes: number;

  constructor(
    private readonly bank: GridBank,
    private readonly placements: readonly Placement[],
  ) {
    this.axes = bank.maxLines > 1 ? 2 : 1;
  }

  /** Rewrites those that have moved, or `all`, and says whether there were any. */
  write(all: boolean): boolean {
    let any = false;
    for (let port = 0; port < this.placements.length; port++) {
      if (!all && !this.placements[port].moved) continue;
      for (let axis = 0; axis < this.axes; axis++) this.writeWeights(port, axis);
      this.placements[port].moved = false;
      any = true;
    }
    for (let first = 0; any && first < this.placements.length; first++) {
      for (let second = 0; second <= first; second++) this.writeCompliance(first, second);
    }
    return any;
  }

  /** A triangle with the spread of an even contact of that width. At its narrowest it interpolates. */
  private writeWeights(port: number, axis: number): void {
    const { cells, settings } = this.bank;
    const placement = this.placements[port];
    const intervals = cells[GridCell.goal + Shape.intervals + axis];
    const lastFree = Math.min(Math.floor(intervals), pointCount(this.bank, axis)) - 2;
    const centre = Math.min(
      Math.max((axis === 0 ? placement.position : placement.across) * intervals, 0),
      lastFree,
    );
    const spread = (Math.SQRT1_2 * placement.widthMetres * intervals) / this.sidesMetres[axis];
    const reach = Math.min(Math.max(spread, 1), MAX_SPAN / 2 - 1);
    const low = Math.floor(centre - reach) + 1;
    const high = Math.min(Math.ceil(centre + reach) - 1, lastFree);
    let total = 0;
    for (let point = low; point <= high; point++) total += reach - Math.abs(point - centre);
    const scale = (axis === 0 ? this.unitMetres : 1) / total;
    const first = Math.max(low, 1);
    const weights = GridCell.weights + (2 * port + axis) * MAX_SPAN - first;
    // What hangs over the near edge acts on the string's mirror image.
    for (let point = first; point <= high; point++)
      cells[weights + point] =
        scale * (reach - Math.abs(point - centre) - Math.max(reach - point - centre, 0));
    settings[GridSetting.spans + 4 * port + 2 * axis] = first - 1;
    settings[GridSetting.spans + 4 * port + 2 * axis + 1] = high - first + 1;
  }

  private writeCompliance(first: number, second: number): void {
    const { cells, settings } = this.bank;
    let compliance = 1;
    for (let axis = 0; axis < this.axes; axis++) {
      const one = GridSetting.spans + 4 * first + 2 * axis;
      const other = GridSetting.spans + 4 * second + 2 * axis;
      const oneWeights = GridCell.weights + (2 * first + axis) * MAX_SPAN - settings[one];
      const otherWeights = GridCell.weights + (2 * second + axis) * MAX_SPAN - settings[other];
      const end = Math.min(settings[one] + settings[one + 1], settings[other] + settings[other + 1]);
      let overlap = 0;
      for (let point = Math.max(settings[one], settings[other]); point < end; point++)
        overlap += cells[oneWeights + point] * cells[otherWeights + point];
      compliance *= overlap;
    }
    cells[Cell.compliance + first * MAX_PORTS + second] = compliance;
    cells[Cell.compliance + second * MAX_PORTS + first] = compliance;
  }
}
