// The stretching of anything slender whose slopes stay moderate. Every strain is a linear form of the
// unknowns plus products of slopes, e = L q + Q(G q, G q) (Cochelin 1994), and the energy is ½ eᵀ C e.
import { type Row, SparseRows, sumOfRows } from '../../elements/sparse-rows.js';

/** A term weight × first × second of a strain, by the numbers of two slopes. */
export type Product = [weight: number, first: number, second: number];

/** Up to three strains that share an energy, with their moduli times the length or area they stand for. */
interface Cell {
  strains: number[];
  moduli: number[][];
}

/** Collects slopes, strains and cells. */
export class StrainList {
  readonly slopes: Row[] = [];
  readonly linear: Row[] = [];
  readonly products: Product[][] = [];
  readonly cells: Cell[] = [];
  /** The same slopes of the unstressed shape. */
  readonly rises: number[] = [];

  addSlope(row: Row, rise = 0): number {
    this.rises.push(rise);
    return this.slopes.push(sumOfRows([[1, row]])) - 1;
  }

  /** A rise adds the cross terms of (rise + slope)² to the linear part (Marguerre's shallow shell). */
  addStrain(inPlane: Row, products: Product[]): number {
    const { slopes, rises } = this;
    const crossed = products.flatMap(([weight, first, second]): [number, Row][] => [
      [weight * rises[first], slopes[second]],
      [weight * rises[second], slopes[first]],
    ]);
    this.products.push(products);
    return this.linear.push(sumOfRows([[1, inPlane], ...crossed.filter(([scale]) => scale !== 0)])) - 1;
  }
}

export class GreenStrain {
  /** G and L. */
  readonly slopes: SparseRows;
  readonly linear: SparseRows;
  readonly cells: Cell[];
  readonly flat: boolean;
  /** The products of all strains in turn; `starts` has the first of each strain. */
  readonly starts: Int32Array;
  readonly weights: Float64Array;
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;
  private readonly moduli: SparseRows;

  constructor({ slopes, linear, products, cells, rises }: StrainList) {
    this.slopes = new SparseRows(slopes);
    this.linear = new SparseRows(linear);
    this.cells = cells;
    this.flat = rises.every((rise) => rise === 0);
    this.starts = new Int32Array(products.length + 1);
    for (const [strain, own] of products.entries())
      this.starts[strain + 1] = this.starts[strain] + own.length;
    const all = products.flat();
    this.weights = Float64Array.from(all, ([weight]) => weight);
    this.firsts = Int32Array.from(all, ([, first]) => first);
    this.seconds = Int32Array.from(all, ([, , second]) => second);
    const terms = linear.map((): [number, Row][] => []);
    for (const { strains, moduli } of cells) {
      for (const [at, strain] of strains.entries())
        terms[strain].push([1, { columns: strains, values: moduli[at] }]);
    }
    this.moduli = new SparseRows(terms.map(sumOfRows));
  }

  /** Adds Q(left, right) of two sets of slopes to the strains, and returns those. Q is symmetric. */
  addProducts(strains: Float64Array, left: Float64Array, right: Float64Array): Float64Array {
    const { starts, weights, firsts, seconds } = this;
    for (let strain = 0; strain < strains.length; strain++) {
      let sum = 0;
      for (let at = starts[strain]; at < starts[strain + 1]; at++) {
        sum += weights[at] * (left[firsts[at]] * right[seconds[at]] + left[seconds[at]] * right[firsts[at]]);
      }
      strains[strain] += sum / 2;
    }
    return strains;
  }

  /** Adds the derivative by the slopes of stressesᵀ Q(slopes, slopes), and returns the sum. */
  addPull(pull: Float64Array, stresses: Float64Array, slopes: Float64Array): Float64Array {
    const { starts, weights, firsts, seconds } = this;
    for (let strain = 0; strain < stresses.length; strain++) {
      for (let at = starts[strain]; at < starts[strain + 1]; at++) {
        const weight = weights[at] * stresses[strain];
        pull[firsts[at]] += weight * slopes[seconds[at]];
        pull[seconds[at]] += weight * slopes[firsts[at]];
      }
    }
    return pull;
  }

  strainsOf(displacement: Float64Array, slopes = this.slopes.times(displacement)): Float64Array {
    return this.addProducts(this.linear.times(displacement), slopes, slopes);
  }

  /** The derivative of the energy by each strain. */
  stressesOf(strains: Float64Array): Float64Array {
    return this.moduli.times(strains);
  }
}
