// What a periodic motion amounts to: its reach at a place, its energy, and the modes that take part.
import { findMinimum } from '../algebra/brent.js';
import { dot, largest } from '../algebra/vectors.js';
import type { Balance } from './balance.js';
import type { FourierBasis } from './fourier-basis.js';
import type { LinearMode } from './linear-modes.js';
import { bendOf, timesEachTerm } from './term-operators.js';

export interface Harmonic {
  /** 0 is the mean. */
  harmonic: number;
  /** The reading is the sum of cosine × cos(harmonic × phase) + sine × sin(harmonic × phase). */
  cosineMetres: number;
  sineMetres: number;
}

/** A periodic motion, as seen at one place. */
export interface Motion {
  hertz: number;
  /** The furthest that the place gets from rest. */
  amplitudeMetres: number;
  /** Kinetic and elastic, averaged over a period. */
  joules: number;
  harmonics: Harmonic[];
  /** The solution of the balance. */
  point: Float64Array;
}

/** A mode that moves at a harmonic of the motion. */
export interface Partner {
  harmonic: number;
  /** Counted from 1 among the model's modes. */
  mode: number;
  /** Of the kinetic energy. */
  share: number;
}

const LOOKS_PER_CYCLE = 12;

/** The largest magnitude over a period. */
export function peakOf(basis: FourierBasis, reading: Float64Array): number {
  const { terms } = basis;
  const depth = (phase: number): number => {
    let sum = 0;
    for (let term = 0; term < terms.length; term++) {
      const angle = terms[term].harmonic * phase;
      sum += reading[term] * (terms[term].sine ? Math.sin(angle) : Math.cos(angle));
    }
    return -Math.abs(sum);
  };
  const count = LOOKS_PER_CYCLE * basis.top;
  const step = (2 * Math.PI) / count;
  const depths = Array.from({ length: count }, (_, look) => depth(look * step));
  const deepest = Math.min(...depths);
  // Two crests may be nearly level, and the higher may lie between looks.
  const crests = depths.flatMap((value, look) => {
    const crest =
      value < 0.95 * deepest && value <= depths[(look + 1) % count] && value <= (depths.at(look - 1) ?? 0);
    return crest ? [depth(findMinimum(depth, (look - 1) * step, (look + 1) * step, 1e-6 * step))] : [];
  });
  return largest([deepest, ...crests]);
}

/** The mean over a period, divided by the square of the angular frequency. */
function kineticOf({ basis, model, size }: Balance, point: Float64Array): number {
  const motion = point.subarray(0, size);
  return -dot(motion, timesEachTerm(model.mass, bendOf(basis, motion))) / 4;
}

export function motionOf(balance: Balance, probe: Float64Array, point: Float64Array): Motion {
  const { basis, model, size } = balance;
  const reading = basis.read(point, probe);
  const elastic = basis.values.reduce((sum, values) => sum + model.energy(basis.sum(point, values)), 0);
  return {
    hertz: point[size] / (2 * Math.PI),
    amplitudeMetres: peakOf(basis, reading),
    joules: elastic / basis.values.length + point[size] ** 2 * kineticOf(balance, point),
    harmonics: basis.harmonics.map((harmonic) => ({
      harmonic,
      cosineMetres: reading[basis.indexOf(harmonic)],
      sineMetres: reading[basis.indexOf(harmonic, true)] ?? 0,
    })),
    point,
  };
}

/** Every pairing of a mode with a harmonic above the mean, the strongest first. */
export function partnersOf(balance: Balance, modes: readonly LinearMode[], point: Float64Array): Partner[] {
  const { basis } = balance;
  const whole = kineticOf(balance, point);
  const moving = basis.harmonics.filter((harmonic) => harmonic > 0);
  const partners = modes.flatMap(({ momentum }, index) => {
    const reading = basis.read(point, momentum);
    return moving.map((harmonic) => {
      const at = basis.indexOf(harmonic);
      const square = reading[at] ** 2 + (basis.sines ? reading[at + 1] ** 2 : 0);
      return { harmonic, mode: index + 1, share: whole > 0 ? (harmonic ** 2 * square) / (4 * whole) : 0 };
    });
  });
  return partners.sort((a, b) => b.share - a.share);
}
