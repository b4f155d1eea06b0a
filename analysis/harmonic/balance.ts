// Harmonic balance: the equations of motion, projected on a Fourier basis. Debeurre et al. (2023), §2.3.2.
import { InputError } from '../../engine/input-error.js';
import type { BandMatrix } from '../algebra/band-matrix.js';
import { factorise } from '../algebra/lu.js';
import { SquareMatrix } from '../algebra/square-matrix.js';
import { addScaled, joined, scaled } from '../algebra/vectors.js';
import type { Expansion, Linearisation, Problem, TwoParameterProblem } from '../continuation/problem.js';
import type { Model } from '../structures/model.js';
import { FourierBasis } from './fourier-basis.js';
import { addOperator, addTangents, bendOf, slopeOf, timesEachTerm } from './term-operators.js';

export interface Damping {
  /** The force against the motion is this times the velocity. */
  viscous?: BandMatrix;
  /** Likewise, after division by the angular frequency: Ribeiro and Petyt (1999), eq. 15. */
  frequencyScaled?: BandMatrix;
}

interface BalanceSettings {
  /** 0 is the mean. They must include 1. */
  harmonics: readonly number[];
  /** The load is this times the cosine of the phase. Left out, the motion is free. */
  load?: Float64Array;
  damping?: Damping;
  /** The size of motion and the angular frequency that count as one unit along a path. */
  typical: { displacement: Float64Array; radiansPerSecond: number };
}

/** Multiplications in one factorisation: a few seconds. A path takes about a hundred. */
const MOST_WORK = 3e9;
/** 160 MB of factors. */
const MOST_ENTRIES = 2e7;

/** Its unknowns are the Fourier coefficients and, last, the angular frequency. */
export class Balance implements Problem {
  readonly model: Model;
  readonly basis: FourierBasis;
  readonly size: number;
  readonly scales: Float64Array;
  /** The load's coefficients. The residual falls by these for each unit of the drive's level. */
  readonly drive: Float64Array;
  readonly damping: Damping;
  private readonly reach: number;

  /** Throws `InputError` if it is too large. An undamped motion needs no sines, but its disturbances do. */
  constructor(
    model: Model,
    readonly settings: BalanceSettings,
    withSines = false,
  ) {
    const { harmonics, load = new Float64Array(model.size), damping = {}, typical } = settings;
    if (!harmonics.includes(1)) throw new InputError('the harmonics must include 1');
    this.model = model;
    this.damping = damping;
    const damped = Boolean(damping.viscous ?? damping.frequencyScaled);
    this.basis = new FourierBasis(model, harmonics, damped || withSines, !damped && withSines);
    this.size = this.basis.size;
    const count = this.basis.terms.length;
    const matrices = [model.mass, model.tangent(new Float64Array(model.size)), ...Object.values(damping)];
    const widest = Math.max(...matrices.map((matrix) => matrix?.reach ?? 0));
    this.reach = Math.min((widest + 1) * count, this.size) - 1;
    const work = this.reach ** 2 * (this.size - (2 * this.reach) / 3);
    if (work > MOST_WORK || this.size * Math.min(3 * this.reach, this.size) > MOST_ENTRIES) {
      throw new InputError(
        `it is too large for harmonic balance, with ${model.size} unknowns of ${count} terms each; ` +
          'use fewer harmonics, modes or elements',
      );
    }
    this.drive = this.basis.fundamental(load);
    const length = Math.hypot(...typical.displacement.map((value, at) => value / model.scales[at]));
    this.scales = joined(
      Float64Array.from({ length: this.size }, (_, at) => length * model.scales[Math.floor(at / count)]),
      typical.radiansPerSecond,
    );
  }

  residual(point: Float64Array, level = 1): Float64Array {
    const { basis, model, size } = this;
    const [motion, radians] = [point.subarray(0, size), point[size]];
    const residual = scaled(this.drive, -level);
    basis.values.forEach((values, sample) => {
      basis.spread(residual, basis.weights[sample], model.force(basis.sum(motion, values)));
    });
    addScaled(residual, radians ** 2, this.inertia(motion));
    addScaled(residual, radians, this.drag(this.damping.viscous, motion));
    return addScaled(residual, 1, this.drag(this.damping.frequencyScaled, motion));
  }

  /** By the coefficients. With `growth`, in 1/s, it is for a disturbance that grows at that rate. */
  jacobian(point: Float64Array, growth = 0): SquareMatrix {
    const { basis, model, size } = this;
    const { viscous, frequencyScaled } = this.damping;
    const radians = point[size];
    const matrix = new SquareMatrix(size, this.reach);
    const tangents = basis.values.map((values) => model.tangent(basis.sum(point, values)));
    addTangents(matrix, basis, tangents);
    addOperator(matrix, basis, model.mass, [growth ** 2, 2 * growth * radians, radians ** 2]);
    if (viscous) addOperator(matrix, basis, viscous, [growth, radians, 0]);
    if (frequencyScaled) addOperator(matrix, basis, frequencyScaled, [growth / radians, 1, 0]);
    return matrix;
  }

  linearise(point: Float64Array): Linearisation {
    const motion = point.subarray(0, this.size);
    const parameterColumn = scaled(this.inertia(motion), 2 * point[this.size]);
    addScaled(parameterColumn, 1, this.drag(this.damping.viscous, motion));
    return { factors: factorise(this.jacobian(point)), parameterColumn };
  }

  /** It holds as well while the drive's level varies, and ignores entries after the frequency. */
  expand(): Expansion {
    const { basis, model, size } = this;
    const samples = basis.values.map(() => ({ series: model.expand(), terms: [] as Float64Array[] }));
    const inertias: Float64Array[] = [];
    const drags: Float64Array[] = [];
    return (terms) => {
      const order = terms.length;
      for (const term of terms.slice(inertias.length)) {
        const motion = term.subarray(0, size);
        inertias.push(this.inertia(motion));
        drags.push(this.drag(this.damping.viscous, motion));
        for (const [at, sample] of samples.entries()) sample.terms.push(basis.sum(motion, basis.values[at]));
      }
      const rest = new Float64Array(size);
      for (const [at, sample] of samples.entries()) {
        basis.spread(rest, basis.weights[at], sample.series(sample.terms));
      }
      const radians = (power: number): number => (power < order ? terms[power][size] : 0);
      for (let known = 0; known < order; known++) {
        let square = 0;
        for (let low = 0; low <= order - known; low++) square += radians(low) * radians(order - known - low);
        addScaled(rest, square, inertias[known]);
        addScaled(rest, radians(order - known), drags[known]);
      }
      return rest;
    };
  }

  /** With a multiple of the load as a second parameter, after the frequency. The balance itself has it at 1. */
  withLevel(): TwoParameterProblem {
    const { size } = this;
    return {
      size,
      scales: joined(this.scales, 1),
      residual: (point) => this.residual(point, point[size + 1]),
      linearise: (point) => this.linearise(point),
      expand: () => this.expand(),
    };
  }

  /** At one frequency, with the drive's level as the parameter: the way from rest to a forced motion. */
  atFrequency(radians: number): Problem {
    const withFrequency = (point: Float64Array, value: number): Float64Array =>
      joined(point.subarray(0, this.size), value);
    return {
      size: this.size,
      scales: withFrequency(this.scales, 1),
      residual: (point) => this.residual(withFrequency(point, radians), point[this.size]),
      linearise: (point) => ({
        factors: factorise(this.jacobian(withFrequency(point, radians))),
        parameterColumn: scaled(this.drive, -1),
      }),
      expand: () => {
        const series = this.expand();
        return (terms) => series(terms.map((term, order) => withFrequency(term, order === 0 ? radians : 0)));
      },
    };
  }

  private inertia(motion: Float64Array): Float64Array {
    return timesEachTerm(this.model.mass, bendOf(this.basis, motion));
  }

  /** Empty without damping. */
  private drag(matrix: BandMatrix | undefined, motion: Float64Array): Float64Array {
    return matrix ? timesEachTerm(matrix, slopeOf(this.basis, motion)) : new Float64Array(0);
  }
}
