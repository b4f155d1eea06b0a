import { type ComplexFactors, type ComplexVector, factoriseComplex } from '../../algebra/complex.js';
import { SquareMatrix } from '../../algebra/square-matrix.js';
import type { Oscillator } from './network.js';

export const complexZeros = (length: number): ComplexVector => ({
  real: new Float64Array(length),
  imaginary: new Float64Array(length),
});

/** Entry by entry. */
export function times(a: ComplexVector, b: ComplexVector): ComplexVector {
  const product = complexZeros(a.real.length);
  for (let at = 0; at < a.real.length; at++) {
    product.real[at] = a.real[at] * b.real[at] - a.imaginary[at] * b.imaginary[at];
    product.imaginary[at] = a.real[at] * b.imaginary[at] + a.imaginary[at] * b.real[at];
  }
  return product;
}

/** The sum of a mode's amplitude times its shape, at each contact. */
export function atContacts(modes: readonly Oscillator[], amplitudes: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(modes[0].shapes.length);
  for (let mode = 0; mode < modes.length; mode++) {
    const { shapes } = modes[mode];
    for (let contact = 0; contact < sums.length; contact++)
      sums[contact] += shapes[contact] * amplitudes[mode];
  }
  return sums;
}

/** Modes at one frequency, which meet only through a few contacts. So the cost is linear in their number. */
export class CoupledModes {
  /** Each mode's metres for a newton. */
  readonly compliances: ComplexVector;
  /** Row by row: how each contact moves under a newton at each other one. */
  readonly rows: ComplexVector[];

  constructor(modes: readonly Oscillator[], radians: number) {
    const count = modes[0].shapes.length;
    this.compliances = complexZeros(modes.length);
    this.rows = Array.from({ length: count }, () => complexZeros(count));
    for (let mode = 0; mode < modes.length; mode++) {
      const { kilograms, kilogramsPerSecond, newtonsPerMetre, shapes } = modes[mode];
      const spring = newtonsPerMetre - kilograms * radians * radians;
      const drag = kilogramsPerSecond * radians;
      const real = spring / (spring * spring + drag * drag);
      const imaginary = -drag / (spring * spring + drag * drag);
      this.compliances.real[mode] = real;
      this.compliances.imaginary[mode] = imaginary;
      for (let row = 0; row < count; row++) {
        const sums = this.rows[row];
        for (let column = 0; column < count && shapes[row] !== 0; column++) {
          sums.real[column] += shapes[row] * shapes[column] * real;
          sums.imaginary[column] += shapes[row] * shapes[column] * imaginary;
        }
      }
    }
  }

  /** Takes the forces with which the contacts would push back, did nothing give way, to the true ones. */
  closedBy(stiffnesses: ComplexVector): ComplexFactors {
    // The rows are the columns too.
    const columns = this.rows.map((row) => times(stiffnesses, row));
    for (const [index, { real }] of columns.entries()) real[index] += 1;
    return factoriseComplex(
      SquareMatrix.fromColumns(columns.map(({ real }) => real)),
      SquareMatrix.fromColumns(columns.map(({ imaginary }) => imaginary)),
    );
  }
}
