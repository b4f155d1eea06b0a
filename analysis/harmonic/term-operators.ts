// A model's matrices acting on the Fourier coefficients of a motion.
import type { BandMatrix } from '../algebra/band-matrix.js';
import type { SquareMatrix } from '../algebra/square-matrix.js';
import type { FourierBasis } from './fourier-basis.js';

/** The matrix times each term's vector. */
export function timesEachTerm(matrix: BandMatrix, coefficients: Float64Array): Float64Array {
  const { entries, size, reach } = matrix;
  const count = coefficients.length / size;
  const product = new Float64Array(coefficients.length);
  for (let row = 0; row < size; row++) {
    for (let offset = 0; offset <= reach && row + offset < size; offset++) {
      const entry = entries[row * (reach + 1) + offset];
      if (entry === 0) continue;
      const mirrored = offset > 0 ? entry : 0;
      for (let at = row * count, other = at + offset * count; at < (row + 1) * count; at++, other++) {
        product[at] += entry * coefficients[other];
        product[other] += mirrored * coefficients[at];
      }
    }
  }
  return product;
}

/** The first derivative by the phase. The basis must have sines. */
export function slopeOf({ terms }: FourierBasis, coefficients: Float64Array): Float64Array {
  const slope = new Float64Array(coefficients.length);
  terms.forEach(({ rate, sine }, term) => {
    for (let at = term; sine && rate > 0 && at < slope.length; at += terms.length) {
      slope[at - 1] = rate * coefficients[at];
      slope[at] = -rate * coefficients[at - 1];
    }
  });
  return slope;
}

/** The second derivative by the phase. */
export function bendOf({ terms }: FourierBasis, coefficients: Float64Array): Float64Array {
  const bend = new Float64Array(coefficients.length);
  terms.forEach(({ harmonic }, term) => {
    for (let at = term; at < bend.length; at += terms.length)
      bend[at] = -harmonic * harmonic * coefficients[at];
  });
  return bend;
}

/** Adds matrix × (level + slope × first derivative + bend × second derivative). */
export function addOperator(
  target: SquareMatrix,
  { terms }: FourierBasis,
  { entries, size, reach }: BandMatrix,
  [level, slope, bend]: readonly [number, number, number],
): void {
  const count = terms.length;
  const addBlock = (row: number, column: number, entry: number): void => {
    for (let term = 0; term < count; term++) {
      const { harmonic, rate, sine } = terms[term];
      target.add(row + term, column + term, entry * (level - bend * harmonic * harmonic));
      if (!sine) continue;
      target.add(row + term - 1, column + term, entry * slope * rate);
      target.add(row + term, column + term - 1, -entry * slope * rate);
    }
  };
  for (let row = 0; row < size; row++) {
    for (let offset = 0; offset <= reach && row + offset < size; offset++) {
      const entry = entries[row * (reach + 1) + offset];
      if (entry === 0) continue;
      addBlock(row * count, (row + offset) * count, entry);
      if (offset > 0) addBlock((row + offset) * count, row * count, entry);
    }
  }
}

/** Adds the derivative of the force's coefficients, from the tangent stiffness at each sample. */
export function addTangents(
  target: SquareMatrix,
  basis: FourierBasis,
  tangents: readonly BandMatrix[],
): void {
  const { terms } = basis;
  const [count, samples] = [terms.length, tangents.length];
  // A product of two terms is a sum of two waves, so the stiffness's own spectrum gives every block.
  const waves = 2 * terms[count - 1].harmonic + 1;
  const table = new Float64Array(2 * waves * samples);
  const pairs = new Int32Array(2 * count * count);
  const shares = new Float64Array(2 * count * count);
  terms.forEach((row, left) => {
    terms.forEach((column, right) => {
      const sine = row.sine !== column.sine;
      const difference = row.harmonic - column.harmonic;
      const share = (row.rate === 0 ? 0.5 : 1) / samples;
      const at = 2 * (left * count + right);
      pairs[at] = (sine ? waves : 0) + row.harmonic + column.harmonic;
      pairs[at + 1] = (sine ? waves : 0) + Math.abs(difference);
      shares[at] = row.sine && column.sine ? -share : share;
      shares[at + 1] = sine ? share * Math.sign(row.sine ? difference : -difference) : share;
    });
  });
  const needed = Int32Array.from(new Set(pairs));
  for (const wave of needed) {
    basis.phases.forEach((phase, sample) => {
      table[wave * samples + sample] =
        wave < waves ? Math.cos(wave * phase) : Math.sin((wave - waves) * phase);
    });
  }
  const { size, reach } = tangents[0];
  const { entries, stride } = target;
  const history = new Float64Array(samples);
  const spectrum = new Float64Array(2 * waves);
  for (let row = 0; row < size; row++) {
    for (let offset = 0; offset <= reach && row + offset < size; offset++) {
      let empty = true;
      for (let sample = 0; sample < samples; sample++) {
        history[sample] = tangents[sample].entries[row * (reach + 1) + offset];
        if (history[sample] !== 0) empty = false;
      }
      if (empty) continue;
      for (let index = 0; index < needed.length; index++) {
        let sum = 0;
        for (let sample = 0, at = needed[index] * samples; sample < samples; sample++) {
          sum += table[at++] * history[sample];
        }
        spectrum[needed[index]] = sum;
      }
      for (let left = 0, at = 0; left < count; left++) {
        const above = (row * count + left) * stride + (row + offset) * count;
        const below = ((row + offset) * count + left) * stride + row * count;
        for (let right = 0; right < count; right++, at += 2) {
          const value = shares[at] * spectrum[pairs[at]] + shares[at + 1] * spectrum[pairs[at + 1]];
          entries[above + right] += value;
          if (offset > 0) entries[below + right] += value;
        }
      }
    }
  }
}
