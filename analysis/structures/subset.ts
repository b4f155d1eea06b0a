import { BandMatrix } from '../algebra/band-matrix.js';

/** Some of a model's unknowns. */
export class Subset {
  private readonly members: number[];

  constructor(private readonly included: readonly boolean[]) {
    this.members = [...included.keys()].filter((unknown) => included[unknown]);
  }

  get size(): number {
    return this.members.length;
  }

  pick(whole: Float64Array, part: Float64Array = new Float64Array(this.size)): Float64Array {
    for (let at = 0; at < part.length; at++) part[at] = whole[this.members[at]];
    return part;
  }

  /** With zeros for the other unknowns. */
  spread(part: Float64Array): Float64Array {
    const whole = new Float64Array(this.included.length);
    for (let at = 0; at < part.length; at++) whole[this.members[at]] = part[at];
    return whole;
  }

  /** As narrow as its entries allow. */
  block({ entries, reach }: BandMatrix): BandMatrix {
    const { members, size } = this;
    const widths = members.map((row, at) => {
      let width = 0;
      for (let other = at; other < size && members[other] - row <= reach; other++) {
        if (entries[row * reach + members[other]] !== 0) width = other - at;
      }
      return width;
    });
    const block = new BandMatrix(
      size,
      widths.reduce((most, width) => Math.max(most, width), 0),
    );
    for (const [at, row] of members.entries()) {
      for (let other = at; other <= at + widths[at]; other++) {
        block.entries[at * block.reach + other] = entries[row * reach + members[other]];
      }
    }
    return block;
  }
}
