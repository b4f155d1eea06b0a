// A periodic motion as a Fourier series, and the instants of a period at which its force is sampled.
import type { Model } from '../structures/model.js';

interface Term {
  harmonic: number;
  sine: boolean;
  /** The factor that one differentiation by the phase brings, at the samples. */
  rate: number;
}

/** The share of collocated harmonics in which a disturbance is believed. */
const TRUSTED = 2 / 3;

/** Coefficients are stored with each unknown's terms together, which keeps a banded model banded. */
export class FourierBasis {
  /** In rising order, each sine straight after its cosine. */
  readonly terms: readonly Term[];
  readonly harmonics: readonly number[];
  /**
   * Whether there are just as many samples as terms. A beam that turns far hardly stretches, and held to
   * that at more instants it would lock, as an element does with too many Gauss points.
   */
  readonly collocated: boolean;
  /** Of the samples, in radians of the first harmonic. */
  readonly phases: readonly number[];
  /** For each sample, the value of each term. */
  readonly values: readonly Float64Array[];
  /** For each sample, its weight in each term's coefficient. */
  readonly weights: readonly Float64Array[];

  /**
   * Without `sines` the motion starts from rest and retraces its way, as an undamped one can. `sameSamples`
   * keeps that basis's instants, the only ones at which a collocated solution of it is in balance.
   */
  constructor(
    readonly model: Model,
    harmonics: readonly number[],
    readonly sines: boolean,
    sameSamples = false,
  ) {
    this.harmonics = [...new Set(harmonics)].sort((a, b) => a - b);
    this.collocated = !Number.isFinite(model.degree) && this.harmonics.length === this.top + 1;
    const terms = this.harmonics.flatMap((harmonic) =>
      (sines && harmonic > 0 ? [false, true] : [false]).map((sine) => ({ harmonic, sine, rate: harmonic })),
    );
    // Those instants are one more than the terms. The term that makes up for it is level at each.
    if (sameSamples && this.collocated) terms.push({ harmonic: this.top + 1, sine: true, rate: 0 });
    this.terms = terms;
    // Each symmetry halves the part of the period that tells anything new.
    const repeats = (sines ? 1 : 2) * (model.odd && this.allOdd ? 2 : 1);
    // A cubic force times a term reaches four times the top harmonic, so these sums are exact for it.
    const count = this.collocated ? terms.length : Math.floor((4 * this.top) / repeats) + 1;
    this.phases = Array.from(
      { length: count },
      (_, sample) => (2 * Math.PI * (sample + 0.5)) / (count * repeats),
    );
    this.values = this.phases.map((phase) => this.valuesAt(phase));
    this.weights = this.values.map((values) =>
      values.map((value, term) => ((terms[term].rate === 0 ? 1 : 2) * value) / count),
    );
  }

  get size(): number {
    return this.model.size * this.terms.length;
  }

  get top(): number {
    return this.harmonics[this.harmonics.length - 1];
  }

  get allOdd(): boolean {
    return this.harmonics.every((harmonic) => harmonic % 2 === 1);
  }

  indexOf(harmonic: number, sine = false): number {
    return this.terms.findIndex((term) => term.harmonic === harmonic && term.sine === sine);
  }

  valuesAt(phase: number): Float64Array {
    return Float64Array.from(this.terms, ({ harmonic, sine }) =>
      (sine ? Math.sin : Math.cos)(harmonic * phase),
    );
  }

  /** Every unknown of the model, given each term's value. */
  sum(coefficients: Float64Array, values: Float64Array): Float64Array {
    const sums = new Float64Array(this.model.size);
    for (let unknown = 0, at = 0; unknown < sums.length; unknown++) {
      let sum = 0;
      for (let term = 0; term < values.length; term++) sum += coefficients[at++] * values[term];
      sums[unknown] = sum;
    }
    return sums;
  }

  /** Adds a vector of the model to each term, times that term's weight. */
  spread(coefficients: Float64Array, weights: Float64Array, vector: Float64Array): void {
    for (let unknown = 0, at = 0; unknown < vector.length; unknown++) {
      const value = vector[unknown];
      for (let term = 0; term < weights.length; term++) coefficients[at++] += weights[term] * value;
    }
  }

  /** The coefficients of a shape times the first harmonic's cosine. */
  fundamental(shape: Float64Array): Float64Array {
    const coefficients = new Float64Array(this.size);
    const first = this.indexOf(1);
    for (const [unknown, value] of shape.entries()) coefficients[unknown * this.terms.length + first] = value;
    return coefficients;
  }

  /** The terms of one reading, such as the displacement at a place. */
  read(coefficients: Float64Array, probe: Float64Array): Float64Array {
    const reading = new Float64Array(this.terms.length);
    for (let unknown = 0; unknown < probe.length; unknown++) {
      const weight = probe[unknown];
      if (weight === 0) continue;
      for (let term = 0; term < reading.length; term++) {
        reading[term] += weight * coefficients[unknown * reading.length + term];
      }
    }
    return reading;
  }

  /**
   * Whether a disturbance, given in one or more parts, is an artefact. Collocation mirrors the stiffness's
   * low harmonics onto high ones, which then seem to pump the modes that lie in the top harmonics.
   */
  aliased(parts: readonly Float64Array[]): boolean {
    const { terms, top, collocated } = this;
    if (!collocated) return false;
    let [high, all] = [0, 0];
    for (const part of parts) {
      part.subarray(0, this.size).forEach((value, at) => {
        all += value ** 2;
        if (terms[at % terms.length].harmonic > TRUSTED * (top + 1)) high += value ** 2;
      });
    }
    return high > all / 4;
  }

  /** The same motion from the coefficients of another basis. Terms that this one lacks are dropped. */
  from(other: FourierBasis, coefficients: Float64Array): Float64Array {
    const result = new Float64Array(this.size);
    other.terms.forEach(({ harmonic, sine }, source) => {
      const term = this.indexOf(harmonic, sine);
      if (term < 0) return;
      for (let unknown = 0; unknown < this.model.size; unknown++) {
        result[unknown * this.terms.length + term] = coefficients[unknown * other.terms.length + source];
      }
    });
    return result;
  }
}
