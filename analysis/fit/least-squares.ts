import { Matrix, solve } from 'ml-matrix';
import { median } from './numbers.js';

/** Pairs of an unknown's index and its coefficient. */
export type Terms = [number, number][];

interface Equation {
  terms: Terms;
  target: number;
  weight: number;
  /** For a measurement: errors beyond this count for less and less. */
  tolerance?: number;
  /** Only a sum above the target is an error. */
  atMost?: boolean;
}

const REWEIGHTINGS = 6;
const CAUTION = 8;
/** Leaves an unknown that no equation mentions at 0. */
const RIDGE = 1e-9;
/** With this, a curve over the keys bends over about half an octave and no faster. */
const KEY_STIFFNESS = 60;
const KEY_TAUTNESS = 0.02;

/** Weighted linear equations, some of which may be wrong. */
export class LeastSquares {
  private readonly equations: Equation[] = [];

  constructor(private readonly unknowns: number) {}

  add(equation: Equation): void {
    this.equations.push(equation);
  }

  /** The unknowns from `first` on are changes to `values`, which lie at `places`. Resists bends in the result. */
  keepSmooth(first: number, places: number[], values: number[], weight: number): void {
    for (let at = 1; at < places.length - 1; at++) {
      const [before, after] = [places[at] - places[at - 1], places[at + 1] - places[at]];
      const bend = [1 / before, -1 / before - 1 / after, 1 / after];
      this.resist(first, at - 1, bend, values, (2 * weight) / (before + after));
    }
  }

  /** The same for a curve over the keys, whose data weigh about `weight` at each. It also resists slopes a little. */
  keepSmoothOverKeys(first: number, keys: number[], values: number[], weight: number): void {
    this.keepSmooth(first, keys, values, weight * KEY_STIFFNESS);
    for (let at = 1; at < keys.length; at++) {
      this.resist(first, at - 1, [-1, 1], values, (weight * KEY_TAUTNESS) / (keys[at] - keys[at - 1]));
    }
  }

  solve(): number[] {
    const measured = this.equations.filter(({ tolerance, atMost }) => tolerance !== undefined && !atMost);
    let solution = this.solveWeighted(({ atMost }) => (atMost ? 0 : 1));
    for (let round = 0; round < REWEIGHTINGS; round++) {
      const last = solution;
      const errorOf = ({ terms, target }: Equation): number =>
        terms.reduce((total, [index, factor]) => total + factor * last[index], -target);
      const misses = measured.map((equation) => Math.abs(errorOf(equation)) / (equation.tolerance as number));
      // The worse the model explains the measurements, the less it should bend to follow them.
      const caution = misses.length > 0 ? 1 + CAUTION * Math.min(median(misses), 1) ** 2 : 1;
      solution = this.solveWeighted((equation) => {
        if (equation.tolerance === undefined) return caution;
        const error = errorOf(equation);
        return equation.atMost && error < 0 ? 0 : 1 / Math.hypot(1, error / equation.tolerance);
      });
    }
    return solution;
  }

  private resist(first: number, from: number, factors: number[], values: number[], weight: number): void {
    const terms: Terms = factors.map((factor, offset) => [first + from + offset, factor]);
    const present = factors.reduce((total, factor, offset) => total + factor * values[from + offset], 0);
    this.add({ terms, target: -present, weight });
  }

  private solveWeighted(trust: (equation: Equation) => number): number[] {
    const normal = Matrix.eye(this.unknowns, this.unknowns, RIDGE).to2DArray();
    const right = new Array<number>(this.unknowns).fill(0);
    for (const equation of this.equations) {
      const weight = equation.weight * trust(equation);
      for (const [row, rowFactor] of equation.terms) {
        right[row] += weight * rowFactor * equation.target;
        for (const [column, factor] of equation.terms) normal[row][column] += weight * rowFactor * factor;
      }
    }
    return solve(new Matrix(normal), Matrix.columnVector(right)).to1DArray();
  }
}
