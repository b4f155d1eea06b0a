// Stiff links that let a moment or an imposed motion act as an ordinary load.
import type { BandMatrix } from '../../algebra/band-matrix.js';
import type { Expansion } from '../../continuation/problem.js';
import type { Freedom } from './mesh.js';
import { inner, type Vector } from './space.js';

/** A linear measure of the unknowns, as rows with their weights. */
export type Gauge = [row: number, weight: number][];

export function gaugeOf(freedoms: Freedom[], direction: Vector): Gauge {
  return freedoms.map((freedom) => [freedom.row, inner(freedom.direction, direction)]);
}

export function read(gauge: Gauge, displacement: Float64Array): number {
  return gauge.reduce((sum, [row, weight]) => sum + weight * displacement[row], 0);
}

export function push(gauge: Gauge, amount: number, force: Float64Array): void {
  for (const [row, weight] of gauge) force[row] += amount * weight;
}

/** Adds the upper triangle of scale * first * secondᵀ. */
export function addProduct(matrix: BandMatrix, scale: number, first: Gauge, second: Gauge): void {
  for (const [row, rowWeight] of first) {
    for (const [column, weight] of second) {
      if (column >= row) matrix.entries[row * matrix.reach + column] += scale * rowWeight * weight;
    }
  }
}

export interface Grip {
  energy(displacement: Float64Array): number;
  /** Adds the last term of the force along a series of displacements; with one term, the force itself. */
  addForce(terms: readonly Float64Array[], force: Float64Array): void;
  addTangent(matrix: BandMatrix, displacement: Float64Array): void;
}

/** Holds a measure at zero, or wherever a load of `stiffness` times the distance puts it. */
export function spring(gauge: Gauge, stiffness: number): Grip {
  return {
    energy: (displacement) => (stiffness * read(gauge, displacement) ** 2) / 2,
    addForce: (terms, force) => push(gauge, stiffness * read(gauge, terms[terms.length - 1]), force),
    addTangent: (matrix) => addProduct(matrix, stiffness, gauge, gauge),
  };
}

function convolve(a: number[], b: number[], order: number): number {
  let sum = 0;
  for (let low = 0; low <= order; low++) sum += a[low] * b[order - low];
  return sum;
}

/**
 * Ties an angle to the director, given by its change outwards and along the normal. The element has no
 * angle of its own, and a moment is a constant load only on one.
 */
export function hinge(angle: Gauge, outward: Gauge, normal: Gauge, stiffness: number): Grip {
  /** Series of the angle's cosine and sine, and of the director across and along the turned normal. */
  const series = (terms: readonly Float64Array[]): number[][] => {
    const angles = terms.map((term) => read(angle, term));
    const out = terms.map((term) => read(outward, term));
    const up = terms.map((term, order) => read(normal, term) + (order === 0 ? 1 : 0));
    const rates = angles.slice(1).map((value, index) => (index + 1) * value);
    const [cosine, sine] = [[Math.cos(angles[0])], [Math.sin(angles[0])]];
    for (let order = 1; order < terms.length; order++) {
      cosine.push(-convolve(rates, sine, order - 1) / order);
      sine.push(convolve(rates, cosine, order - 1) / order);
    }
    const slip = terms.map((_, order) => convolve(out, cosine, order) + convolve(up, sine, order));
    const length = terms.map((_, order) => convolve(up, cosine, order) - convolve(out, sine, order));
    return [cosine, sine, slip, length];
  };
  const gauges = [outward, normal, angle];
  return {
    energy: (displacement) => (stiffness * series([displacement])[2][0] ** 2) / 2,
    addForce(terms, force) {
      const [cosine, sine, slip, length] = series(terms);
      [cosine, sine, length].forEach((slope, index) => {
        push(gauges[index], stiffness * convolve(slip, slope, terms.length - 1), force);
      });
    },
    addTangent(matrix, displacement) {
      const [[cosine], [sine], [slip], [length]] = series([displacement]);
      const slopes = [cosine, sine, length];
      const curvatures = [
        [0, 0, -sine],
        [0, 0, cosine],
        [-sine, cosine, -slip],
      ];
      gauges.forEach((first, a) => {
        gauges.forEach((second, b) => {
          addProduct(matrix, stiffness * (slopes[a] * slopes[b] + slip * curvatures[a][b]), first, second);
        });
      });
    },
  };
}

/** An expansion with the grips' share added. */
export function withGrips(expansion: Expansion, grips: Grip[]): Expansion {
  return (terms) => {
    const force = expansion(terms);
    const padded = [...terms, new Float64Array(force.length)];
    for (const grip of grips) grip.addForce(padded, force);
    return force;
  };
}
