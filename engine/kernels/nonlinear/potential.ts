// The value and the gradient of the potential that layout.ts describes.
import { paddedModeCount } from '../kernels.js';
import { type Coupling, CouplingCell, CouplingRow, type Potential, pairCount } from './layout.js';

export class SummedSquares implements Potential {
  readonly pairedModes: number;
  readonly pointModes: number;
  readonly squares: Float64Array;
  readonly points: Float64Array;
  private readonly products: Float64Array;
  /** The derivative of the potential by each product. */
  private readonly stresses: Float64Array;

  constructor(
    readonly id: number,
    pairedModes: number,
    readonly squareCount: number,
    pointModes: number,
    readonly pointCount: number,
  ) {
    this.pairedModes = paddedModeCount(pairedModes);
    this.pointModes = paddedModeCount(pointModes);
    const pairs = pairCount(this.pairedModes);
    this.squares = new Float64Array(squareCount * (pairs + this.pairedModes));
    this.points = new Float64Array(pointCount * this.pointModes);
    this.products = new Float64Array(pairs);
    this.stresses = new Float64Array(pairs);
  }

  /** From the weighted row, adds to the pull row and sets `squareJoules`, for a strength of 1. */
  pullBySquares({ rows, cells }: Coupling, capacity: number): void {
    const { pairedModes: count, squares, products, stresses } = this;
    const weighted = CouplingRow.weighted * capacity;
    const pull = CouplingRow.pull * capacity;
    const pairs = products.length;
    cells[CouplingCell.squareJoules] = 0;
    for (let gap = 0, pair = 0; pair < pairs; gap++) {
      for (let mode = 0; mode < count; mode++, pair++) {
        const other = mode + gap < count ? mode + gap : mode + gap - count;
        products[pair] = rows[weighted + mode] * rows[weighted + other];
        stresses[pair] = 0;
      }
    }
    for (let first = 0; first < squares.length; first += pairs + count) {
      let quadratic = 0;
      let linear = 0;
      for (let pair = 0; pair < pairs; pair++) quadratic += squares[first + pair] * products[pair];
      for (let mode = 0; mode < count; mode++) {
        linear += squares[first + pairs + mode] * rows[weighted + mode];
        rows[pull + mode] += quadratic * squares[first + pairs + mode];
      }
      cells[CouplingCell.squareJoules] += quadratic * (linear + quadratic / 2);
      const strain = linear + quadratic;
      for (let pair = 0; pair < pairs; pair++) stresses[pair] += strain * squares[first + pair];
    }
    for (let gap = 0, pair = 0; pair < pairs; gap++) {
      for (let mode = 0; mode < count; mode++, pair++) {
        const other = mode + gap < count ? mode + gap : mode + gap - count;
        rows[pull + mode] += stresses[pair] * rows[weighted + other];
        rows[pull + other] += stresses[pair] * rows[weighted + mode];
      }
    }
  }

  /** Likewise, and sets `trueJoules` to the points' part. */
  pullByPoints({ rows, cells }: Coupling, capacity: number): void {
    const { pointModes: count, points } = this;
    const weighted = CouplingRow.weighted * capacity;
    const pull = CouplingRow.pull * capacity;
    cells[CouplingCell.trueJoules] = 0;
    for (let first = 0; first < points.length; first += count) {
      let slope = 0;
      for (let mode = 0; mode < count; mode++) slope += points[first + mode] * rows[weighted + mode];
      const easing = 1 / (1 + cells[CouplingCell.saturation] * slope * slope);
      const cube = slope * slope * slope * easing;
      const force = cube * (1 + easing);
      cells[CouplingCell.trueJoules] += (cube * slope) / 2;
      for (let mode = 0; mode < count; mode++) rows[pull + mode] += force * points[first + mode];
    }
  }
}
