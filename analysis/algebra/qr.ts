import { addScaled, axis, dot, norm } from './vectors.js';

/** A column that adds less than this share of its length to those before it is rounding error. */
const DEPENDENT = 1e-14;

/** Householder's QR. A column that depends on those before it adds nothing to the basis. */
export class Qr {
  /** Each column's coordinates in the orthonormal basis, as far as the basis went by then. */
  readonly coordinates: Float64Array[] = [];
  /** The column that gave each vector of the basis. */
  readonly independent: number[] = [];
  private readonly mirrors: Float64Array[] = [];
  private readonly signs: number[] = [];

  constructor(columns: readonly Float64Array[], dependent = DEPENDENT) {
    for (const [index, column] of columns.entries()) {
      const rank = this.mirrors.length;
      const mirror = this.reflected(column);
      const known = mirror.slice(0, rank);
      const length = norm(mirror.fill(0, 0, rank));
      if (!(length > dependent * norm(column))) {
        this.coordinates.push(known);
        continue;
      }
      const sign = mirror[rank] > 0 ? -1 : 1;
      mirror[rank] -= sign * length;
      const size = norm(mirror);
      this.mirrors.push(mirror.map((value) => value / size));
      this.signs.push(sign);
      this.independent.push(index);
      this.coordinates.push(Float64Array.of(...known, length));
    }
  }

  basis(): Float64Array[] {
    return this.mirrors.map(({ length }, index) =>
      this.mirrors.reduceRight(
        (vector, mirror) => addScaled(vector, -2 * dot(mirror, vector), mirror),
        axis(length, index, this.signs[index]),
      ),
    );
  }

  /** The weights of the columns whose sum is nearest the target. Those of dependent columns are zero. */
  fit(target: Float64Array): Float64Array {
    const rest = this.reflected(target);
    const weights = new Float64Array(this.coordinates.length);
    for (let rank = this.independent.length - 1; rank >= 0; rank--) {
      const index = this.independent[rank];
      weights[index] = rest[rank] / this.coordinates[index][rank];
      addScaled(rest, -weights[index], this.coordinates[index]);
    }
    return weights;
  }

  private reflected(column: Float64Array): Float64Array {
    const vector = column.slice();
    for (const [rank, mirror] of this.mirrors.entries()) {
      addScaled(vector, -2 * dot(mirror, vector), mirror);
      vector[rank] *= this.signs[rank];
    }
    return vector;
  }
}
