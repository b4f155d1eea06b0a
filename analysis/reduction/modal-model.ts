// A reduction as a `Model`, with the modes as its unknowns.
import { InputError } from '../../engine/input-error.js';
import { BandMatrix } from '../algebra/band-matrix.js';
import { dot, norm, scaled } from '../algebra/vectors.js';
import type { Expansion } from '../continuation/problem.js';
import type { Model, Place } from '../structures/model.js';
import type { Reduction } from './reduction.js';

/** The entries on and above the diagonal, by rows. */
function upper(matrix: Float64Array, size: number): Float64Array {
  return matrix.filter((_, at) => at % size >= Math.floor(at / size));
}

/** Adds the upper entries of left rightᵀ + right leftᵀ, with the diagonal halved, so that H · them = leftᵀ H right. */
function addPairs(pairs: Float64Array, scale: number, left: Float64Array, right: Float64Array): void {
  const size = left.length;
  for (let row = 0, at = 0; row < size; row++) {
    const first = scale * left[row];
    const second = scale * right[row];
    pairs[at++] += first * right[row];
    for (let column = row + 1; column < size; column++)
      pairs[at++] += first * right[column] + second * left[column];
  }
}

/** Adds scale × a symmetric matrix, given by its upper entries, times a vector. */
function addTimes(target: Float64Array, scale: number, matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let row = 0, at = 0; row < size; row++) {
    const own = scale * vector[row];
    let sum = matrix[at++] * vector[row];
    for (let column = row + 1; column < size; column++, at++) {
      sum += matrix[at] * vector[column];
      target[column] += matrix[at] * own;
    }
    target[row] += scale * sum;
  }
}

/** Adds each row times its weight. Two at a time halve the passes over the target. */
function addRows(target: Float64Array, rows: Float64Array[], weights: Float64Array): Float64Array {
  for (let row = 0; row < rows.length; row += 2) {
    const last = Math.min(row + 1, rows.length - 1);
    const first = rows[row];
    const second = rows[last];
    const a = weights[row];
    const b = last > row ? weights[last] : 0;
    for (let at = 0; at < target.length; at++) target[at] += a * first[at] + b * second[at];
  }
  return target;
}

/** Adds each row's product with the vector. */
function addDots(target: Float64Array, rows: Float64Array[], vector: Float64Array): Float64Array {
  for (let row = 0; row < rows.length; row += 2) {
    const last = Math.min(row + 1, rows.length - 1);
    const first = rows[row];
    const second = rows[last];
    let a = 0;
    let b = 0;
    for (let at = 0; at < vector.length; at++) {
      a += first[at] * vector[at];
      b += second[at] * vector[at];
    }
    target[row] += a;
    if (last > row) target[last] += b;
  }
  return target;
}

export class ModalModel implements Model {
  readonly size: number;
  readonly mass: BandMatrix;
  readonly scales: Float64Array;
  readonly thicknessMetres: number;
  readonly places: readonly Place[];
  readonly degree = 3;
  readonly odd: boolean;
  private readonly bending: Float64Array;
  private readonly quadratic: Float64Array[];
  /** Empty for a flat structure. */
  private readonly linear: Float64Array[];
  private readonly pairs: Float64Array;

  constructor(readonly reduction: Reduction) {
    const { hertz, squares, flat } = reduction;
    this.size = hertz.length;
    this.mass = new BandMatrix(this.size, 0);
    this.mass.entries.fill(1);
    this.scales = reduction.scales;
    this.thicknessMetres = reduction.thicknessMetres;
    this.places = reduction.places;
    this.odd = flat;
    this.bending = upper(reduction.bending, this.size);
    this.quadratic = squares.map(({ quadratic }) => upper(quadratic, this.size));
    this.linear = flat ? [] : squares.map(({ linear }) => linear);
    this.pairs = new Float64Array(this.bending.length);
  }

  energy(modes: Float64Array): number {
    const roots = this.rootsOf(modes);
    return (dot(this.bending, this.pairs) + dot(roots, roots)) / 2;
  }

  force(modes: Float64Array): Float64Array {
    const roots = this.rootsOf(modes);
    const force = addRows(new Float64Array(this.size), this.linear, roots);
    addTimes(force, 1, this.bending, modes);
    addTimes(force, 2, addRows(this.pairs.fill(0), this.quadratic, roots), modes);
    return force;
  }

  tangent(modes: Float64Array): BandMatrix {
    const { size, bending, pairs } = this;
    const roots = this.rootsOf(modes);
    addRows(pairs.fill(0), this.quadratic, roots);
    const matrix = new BandMatrix(size, size - 1);
    const { entries } = matrix;
    for (let row = 0, at = 0; row < size; row++) {
      for (let offset = 0; row + offset < size; offset++, at++)
        entries[row * size + offset] = bending[at] + 2 * pairs[at];
    }
    const gradient = new Float64Array(size);
    for (let square = 0; square < roots.length; square++) {
      if (this.odd) gradient.fill(0);
      else gradient.set(this.linear[square]);
      addTimes(gradient, 2, this.quadratic[square], modes);
      for (let row = 0; row < size; row++) {
        const own = gradient[row];
        for (let offset = 0; row + offset < size; offset++)
          entries[row * size + offset] += own * gradient[row + offset];
      }
    }
    return matrix;
  }

  expand(): Expansion {
    const { size, quadratic, linear, pairs } = this;
    /** Of each square's root at the start, by the modes. */
    let gradients: Float64Array[] = [];
    /** By order, Σ root × quadratic: the stiffness that the stresses give. */
    const tensions: Float64Array[] = [];
    /** The roots' latest order, as it would be without that order of the modes. */
    let roots: Float64Array = new Float64Array(quadratic.length);
    return (terms) => {
      const order = terms.length;
      if (tensions.length === 0) {
        gradients = quadratic.map((own, square) => {
          const gradient = linear[square]?.slice() ?? new Float64Array(size);
          addTimes(gradient, 2, own, terms[0]);
          return gradient;
        });
        tensions.push(pairs);
      }
      while (tensions.length < order) {
        const known = tensions.length;
        tensions.push(
          addRows(new Float64Array(pairs.length), quadratic, addDots(roots, gradients, terms[known])),
        );
        pairs.fill(0);
        for (let at = 1; 2 * at <= known + 1; at++) {
          addPairs(pairs, 2 * at === known + 1 ? 1 : 2, terms[at], terms[known + 1 - at]);
        }
        roots = addDots(roots.fill(0), quadratic, pairs);
      }
      const force = addRows(new Float64Array(size), gradients, roots);
      for (let at = 1; at < order; at++) addTimes(force, 2, tensions[at], terms[order - at]);
      return force;
    };
  }

  probe(place: Place, direction?: Place): Float64Array {
    const shapes = this.reduction.shapesAt(place);
    if (direction === undefined) return shapes;
    const across = direction[this.places[0].length];
    if (!(Math.abs(across) > 0) || Math.abs(across) < norm(direction) * (1 - 1e-12)) {
      throw new InputError('its modes move only across it, so no other direction can be driven or read');
    }
    return scaled(shapes, Math.sign(across));
  }

  pressure(): Float64Array {
    return this.reduction.pressure.slice();
  }

  /** What each square is the square of. Leaves the modes' products in `pairs`. */
  private rootsOf(modes: Float64Array): Float64Array {
    addPairs(this.pairs.fill(0), 1, modes, modes);
    const roots = addDots(new Float64Array(this.quadratic.length), this.quadratic, this.pairs);
    return addDots(roots, this.linear, modes);
  }
}
