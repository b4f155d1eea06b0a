import type { Expansion } from './problem.js';

export type Operand = Term | number;

/** The coefficient of one order, from the series of every term so far, indexed by their places on the tape. */
type Rule = (order: number, series: readonly number[][]) => number;

/** A quantity in a formula. Arithmetic on it records how to get its Taylor series from those of the unknowns. */
export class Term {
  readonly place: number;

  constructor(
    private readonly tape: Rule[],
    rule: Rule,
  ) {
    this.place = tape.push(rule) - 1;
  }

  /** A number, as a term of the same formula. */
  constant(value: number): Term {
    return new Term(this.tape, (order) => (order === 0 ? value : 0));
  }

  plus(other: Operand): Term {
    const { place } = this.termOf(other);
    return new Term(this.tape, (order, series) => series[this.place][order] + series[place][order]);
  }

  minus(other: Operand): Term {
    const { place } = this.termOf(other);
    return new Term(this.tape, (order, series) => series[this.place][order] - series[place][order]);
  }

  times(other: Operand): Term {
    if (typeof other === 'number') {
      return new Term(this.tape, (order, series) => other * series[this.place][order]);
    }
    return new Term(this.tape, (order, series) =>
      convolve(series[this.place], series[other.place], 0, order),
    );
  }

  over(other: Operand): Term {
    if (typeof other === 'number') return this.times(1 / other);
    const quotient: Term = new Term(this.tape, (order, series) => {
      const divisor = series[other.place];
      return (series[this.place][order] - convolve(divisor, series[quotient.place], 1, order)) / divisor[0];
    });
    return quotient;
  }

  /** A whole power is a product, so it holds at zero and below. Any other needs a positive base. */
  power(exponent: Operand): Term {
    if (typeof exponent !== 'number') return this.log().times(exponent).exp();
    if (!Number.isSafeInteger(exponent)) {
      return this.through(
        (x) => x ** exponent,
        (y) => y.over(this).times(exponent),
      );
    }
    if (exponent < 0) return this.constant(1).over(this.power(-exponent));
    if (exponent < 2) return exponent === 1 ? this : this.constant(1);
    const root = this.power(Math.floor(exponent / 2));
    return exponent % 2 === 0 ? root.times(root) : root.times(root).times(this);
  }

  sqrt(): Term {
    return this.power(0.5);
  }

  exp(): Term {
    return this.through(Math.exp, (y) => y);
  }

  log(): Term {
    return this.through(Math.log, () => this.power(-1));
  }

  sin(): Term {
    return this.through(Math.sin, (y) => this.through(Math.cos, () => y.times(-1)));
  }

  cos(): Term {
    return this.through(Math.cos, (y) => this.through(Math.sin, () => y).times(-1));
  }

  tan(): Term {
    return this.through(Math.tan, (y) => y.times(y).plus(1));
  }

  atan(): Term {
    return this.through(Math.atan, () => this.times(this).plus(1).power(-1));
  }

  sinh(): Term {
    return this.through(Math.sinh, (y) => this.through(Math.cosh, () => y));
  }

  cosh(): Term {
    return this.through(Math.cosh, (y) => this.through(Math.sinh, () => y));
  }

  tanh(): Term {
    return this.through(Math.tanh, (y) => y.times(y).times(-1).plus(1));
  }

  /** y = f(x), from y' = slope x'. An order of y needs only lower ones of the slope, which may so depend on y. */
  private through(value: (x: number) => number, slopeOf: (y: Term) => Term): Term {
    const result = new Term(this.tape, (order, series) => {
      const x = series[this.place];
      if (order === 0) return value(x[0]);
      let sum = 0;
      for (let lower = 1; lower <= order; lower++)
        sum += lower * x[lower] * series[slope.place][order - lower];
      return sum / order;
    });
    const slope: Term = slopeOf(result);
    return result;
  }

  private termOf(operand: Operand): Term {
    return typeof operand === 'number' ? this.constant(operand) : operand;
  }
}

function convolve(a: readonly number[], b: readonly number[], from: number, order: number): number {
  let sum = 0;
  for (let lower = from; lower <= order; lower++) sum += a[lower] * b[order - lower];
  return sum;
}

/** Functions of several unknowns, written once, with their exact derivatives and series. */
export class Formulas {
  private readonly tape: Rule[] = [];
  private readonly results: Term[];

  /** `write` is called once, so it cannot branch on the value of an unknown. */
  constructor(
    readonly unknowns: number,
    write: (unknowns: Term[]) => Term[],
  ) {
    this.results = write(Array.from({ length: unknowns }, () => new Term(this.tape, () => Number.NaN)));
  }

  values(point: ArrayLike<number>): Float64Array {
    return this.evaluate(this.emptySeries(), 0, point);
  }

  /** The columns of the Jacobian: the derivative of every function by each unknown in turn. */
  derivatives(point: ArrayLike<number>): Float64Array[] {
    const series = this.emptySeries();
    this.evaluate(series, 0, point);
    return Array.from({ length: this.unknowns }, (_, unknown) => {
      const direction = new Float64Array(this.unknowns);
      direction[unknown] = 1;
      return this.evaluate(series, 1, direction);
    });
  }

  /** The whole series of the functions along terms[0] + a terms[1] + a² terms[2] + ..., to the same order. */
  series(terms: readonly ArrayLike<number>[]): Float64Array[] {
    const series = this.emptySeries();
    return terms.map((term, order) => this.evaluate(series, order, term));
  }

  expand(): Expansion {
    const series = this.emptySeries();
    const zero = new Float64Array(this.unknowns);
    let known = 0;
    return (terms) => {
      for (; known < terms.length; known++) this.evaluate(series, known, terms[known]);
      return this.evaluate(series, known, zero);
    };
  }

  private emptySeries(): number[][] {
    return this.tape.map(() => []);
  }

  private evaluate(series: number[][], order: number, term: ArrayLike<number>): Float64Array {
    for (let place = 0; place < this.tape.length; place++) {
      series[place][order] = place < this.unknowns ? term[place] : this.tape[place](order, series);
    }
    return Float64Array.from(this.results, ({ place }) => series[place][order]);
  }
}
