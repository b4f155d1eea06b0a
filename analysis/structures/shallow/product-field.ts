import type { BandMatrix } from '../../algebra/band-matrix.js';
import { dot } from '../../algebra/vectors.js';
import type { LineShape } from '../../elements/hierarchical.js';
import { derivative, legendreAt, meanProduct, type Polynomial } from '../../elements/legendre.js';
import type { Point } from '../../elements/polygon.js';
import type { Row } from '../../elements/sparse-rows.js';

/** How many times to differentiate by x and by y, up to twice each. */
export type Orders = [number, number];

/** One displacement over a rectangle, as products of shapes along x and y. Places run from -1 to 1. */
export class ProductField {
  readonly columns: number[];
  private readonly pairs: [number, number][];
  /** By axis, order of derivative and shape, in metres. */
  private readonly polynomials: Polynomial[][][];
  private readonly longest: number;

  constructor(
    shapes: LineShape[][],
    sizes: Point,
    firstColumn: number,
    isHeld: (x: LineShape, y: LineShape) => boolean = () => false,
  ) {
    this.pairs = shapes[0]
      .flatMap((_, x) => shapes[1].map((_, y): [number, number] => [x, y]))
      .filter(([x, y]) => !isHeld(shapes[0][x], shapes[1][y]));
    this.columns = this.pairs.map((_, index) => firstColumn + index);
    this.polynomials = shapes.map((own, axis) => {
      const derived = (polynomial: Polynomial): Polynomial =>
        derivative(polynomial).map((coefficient) => (2 * coefficient) / sizes[axis]);
      const values = own.map(({ polynomial }) => polynomial);
      return [values, values.map(derived), values.map(derived).map(derived)];
    });
    this.longest = Math.max(2, ...shapes.flat().map(({ polynomial }) => polynomial.length));
  }

  rowAt(local: Point, orders: Orders): Row {
    const [alongX, alongY] = this.polynomials.map((own, axis) => {
      const legendres = legendreAt(this.longest, local[axis]);
      return own[orders[axis]].map((polynomial) => dot(polynomial, legendres));
    });
    return { columns: this.columns, values: this.pairs.map(([x, y]) => alongX[x] * alongY[y]) };
  }

  valueAt(coefficients: Float64Array, local: Point, orders: Orders): number {
    return dot(this.rowAt(local, orders).values, coefficients);
  }

  /** Adds the upper half of scale × the mean over the rectangle of one derivative times another. */
  addMean({ entries, reach }: BandMatrix, scale: number, left: Orders, right: Orders): void {
    const { pairs, columns } = this;
    const [alongX, alongY] = this.polynomials.map((own, axis) =>
      own[left[axis]].map((first) => own[right[axis]].map((second) => meanProduct(first, second))),
    );
    for (const [row, [x, y]] of pairs.entries()) {
      for (let at = row; at < pairs.length; at++) {
        entries[columns[row] * reach + columns[at]] +=
          scale * alongX[x][pairs[at][0]] * alongY[y][pairs[at][1]];
      }
    }
  }
}
