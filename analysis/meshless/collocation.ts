// Poisson's equation by fundamental and particular solutions (Tri, Zahrouni and Potier-Ferry 2014, §IV).
import { LuDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import type { Point } from '../elements/polygon.js';

export interface Nodes {
  /** Where the Laplacian is given. Each is the centre of a multiquadric. */
  centres: Point[];
  /** The multiquadrics' c. */
  roundness: number;
  /** Where the value is given. With more of these than sources, it is met by least squares. */
  rim: Point[];
  /** Outside the domain. */
  sources: Point[];
}

function overPairs(rows: Point[], columns: Point[], ofSquare: (square: number) => number): Matrix {
  const matrix = new Matrix(rows.length, columns.length);
  for (const [row, [x, y]] of rows.entries()) {
    for (let column = 0; column < columns.length; column++)
      matrix.set(row, column, ofSquare((x - columns[column][0]) ** 2 + (y - columns[column][1]) ** 2));
  }
  return matrix;
}

/** Functions as the sums of eq. 21, one to a column. */
export interface Fields {
  particular: Matrix;
  fundamental: Matrix;
}

/**
 * Eq. 30 in two stages: the Laplacian alone fixes the particular solutions, and the rim then fixes the rest.
 * A term in the unknown itself stays on the right side, so the factors serve every problem on these nodes.
 */
export class Collocation {
  private readonly interpolation: LuDecomposition;
  private readonly rimFit: QrDecomposition;
  private readonly rimParticulars: Matrix;

  constructor(readonly nodes: Nodes) {
    this.interpolation = new LuDecomposition(this.multiquadrics(nodes.centres));
    this.rimFit = new QrDecomposition(this.fundamentals(nodes.rim));
    this.rimParticulars = this.particulars(nodes.rim);
  }

  /** The functions with these Laplacians at the centres and these values on the rim, or none there. */
  solve(laplacians: Matrix, rimValues?: Matrix): Fields {
    const particular = this.interpolation.solve(laplacians);
    const rest = this.rimParticulars.mmul(particular).neg();
    return { particular, fundamental: this.rimFit.solve(rimValues ? rest.add(rimValues) : rest) };
  }

  /** A row for each point. */
  values({ particular, fundamental }: Fields, points: Point[]): Matrix {
    return this.particulars(points).mmul(particular).add(this.fundamentals(points).mmul(fundamental));
  }

  laplacians({ particular }: Fields, points: Point[]): Matrix {
    return this.multiquadrics(points).mmul(particular);
  }

  /** Eq. 31. */
  private multiquadrics(points: Point[]): Matrix {
    const { centres, roundness } = this.nodes;
    return overPairs(points, centres, (square) => Math.sqrt(roundness ** 2 + square));
  }

  /** Eq. 32. */
  private particulars(points: Point[]): Matrix {
    const { centres, roundness } = this.nodes;
    const cube = roundness ** 3;
    return overPairs(points, centres, (square) => {
      const root = Math.sqrt(roundness * roundness + square);
      return ((4 * roundness * roundness + square) * root) / 9 - (cube / 3) * Math.log(roundness + root);
    });
  }

  /** Eq. 24. */
  private fundamentals(points: Point[]): Matrix {
    return overPairs(points, this.nodes.sources, (square) => -Math.log(square) / (4 * Math.PI));
  }
}
