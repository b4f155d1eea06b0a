/** A symmetric matrix with nothing further than `reach` from its diagonal. */
export class BandMatrix {
  /** Row by row, from the diagonal rightwards. */
  readonly entries: Float64Array;

  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    this.entries = new Float64Array(size * (reach + 1));
  }

  copy(): BandMatrix {
    const copy = new BandMatrix(this.size, this.reach);
    copy.entries.set(this.entries);
    return copy;
  }

  /** Adds scale * weights * weightsᵀ, with the weights starting at index `first`. Those outside are dropped. */
  addOuter(first: number, weights: ArrayLike<number>, scale: number): void {
    for (let row = Math.max(-first, 0); row < weights.length; row++) {
      for (let column = row; column < weights.length && first + column < this.size; column++) {
        this.entries[(first + row) * (this.reach + 1) + column - row] +=
          scale * weights[row] * weights[column];
      }
    }
  }

  multiply(vector: Float64Array, product: Float64Array): void {
    const { entries, size, reach } = this;
    product.fill(0);
    for (let row = 0, start = 0; row < size; row++, start += reach + 1) {
      let sum = entries[start] * vector[row];
      for (let offset = 1; offset <= reach && row + offset < size; offset++) {
        sum += entries[start + offset] * vector[row + offset];
        product[row + offset] += entries[start + offset] * vector[row];
      }
      product[row] += sum;
    }
  }

  times(vector: Float64Array): Float64Array {
    const product = new Float64Array(this.size);
    this.multiply(vector, product);
    return product;
  }

  /** Replaces a positive definite matrix by its factors, for `solve`. */
  factor(): void {
    const { entries, size, reach } = this;
    for (let row = 0, start = 0; row < size; row++, start += reach + 1) {
      entries[start] = 1 / entries[start];
      for (let below = 1; below <= reach && row + below < size; below++) {
        const share = entries[start + below] * entries[start];
        for (let offset = below; offset <= reach; offset++) {
          entries[start + below * reach + offset] -= share * entries[start + offset];
        }
      }
    }
  }

  /** In place, after `factor`. */
  solve(vector: Float64Array): void {
    const { entries, size, reach } = this;
    for (let row = 0, start = 0; row < size; row++, start += reach + 1) {
      const scaled = vector[row] * entries[start];
      for (let offset = 1; offset <= reach && row + offset < size; offset++) {
        vector[row + offset] -= entries[start + offset] * scaled;
      }
    }
    for (let row = size - 1, start = row * (reach + 1); row >= 0; row--, start -= reach + 1) {
      let rest = vector[row];
      for (let offset = 1; offset <= reach && row + offset < size; offset++) {
        rest -= entries[start + offset] * vector[row + offset];
      }
      vector[row] = rest * entries[start];
    }
  }
}

/** A sum of scaled band matrices of one size. */
export function weightedSum(terms: [number, BandMatrix][]): BandMatrix {
  const { size } = terms[0][1];
  const sum = new BandMatrix(size, Math.max(...terms.map(([, { reach }]) => reach)));
  for (const [scale, { entries, reach }] of terms) {
    for (let row = 0; row < size; row++) {
      for (let offset = 0; offset <= reach; offset++) {
        sum.entries[row * (sum.reach + 1) + offset] += scale * entries[row * (reach + 1) + offset];
      }
    }
  }
  return sum;
}
