// Poisson's equation by fundamental and particular solutions (Tri, Zahrouni and Potier-Ferry 2014, §IV).
import { LuDecomposition, Matrix, QrDecomposition, solve } from 'ml-matrix';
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

/**
 * Eq. 30 in two stages: the rim fixes the fundamental solutions that go with each particular one, and the
 * Laplacian then fixes the particular ones' weights. A term in the unknown itself stays on the right side, so
 * the factors serve every problem on these nodes. Matrices hold one function to a column.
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

  /** Takes a Laplacian at the centres to the values there, of a function that vanishes on the rim. */
  green(): Matrix {
    const { centres } = this.nodes;
    const { upperTriangularMatrix, orthogonalMatrix } = this.rimFit;
    // Both stages are solved from the right. Their inverses are huge, and would lose every digit if formed.
    const shares = solve(
      upperTriangularMatrix.transpose(),
      this.fundamentals(centres).transpose(),
    ).transpose();
    const basis = this.particulars(centres).sub(
      shares.mmul(orthogonalMatrix.transpose().mmul(this.rimParticulars)),
    );
    return this.interpolation.solve(basis.transpose()).transpose();
  }

  /** The weights of the functions that vanish on the rim, with these Laplacians at the centres. */
  weights(laplacians: Matrix): Matrix {
    return this.interpolation.solve(laplacians);
  }

  /** Gives the functions' values, with a row for each point. */
  reader(weights: Matrix): (points: Point[]) => Matrix {
    const sources = this.rimFit.solve(this.rimParticulars.mmul(weights));
    return (points) => this.particulars(points).mmul(weights).sub(this.fundamentals(points).mmul(sources));
  }

  laplacians(weights: Matrix, points: Point[]): Matrix {
    return this.multiquadrics(points).mmul(weights);
  }

  /** At the centres, the function with no Laplacian and these values on the rim. */
  harmonic(rimValues: number[]): number[] {
    return this.fundamentals(this.nodes.centres)
      .mmul(this.rimFit.solve(Matrix.columnVector(rimValues)))
      .getColumn(0);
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
