// The condensed energy of stretching as a sum of squares. The stresses that balance by themselves form a
// space, with the energy as its inner product; each field of an orthonormal basis gives one square, the work
// of that field on the strain. The principal fields of a typical motion come first.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { Random } from '../../engine/random.js';
import { dotsWith, mixture } from '../algebra/batches.js';
import { symmetricProducts } from '../algebra/products.js';
import { dot, scaled } from '../algebra/vectors.js';
import type { Condensation } from '../structures/shallow/condensation.js';
import type { Square } from './reduction.js';

/** Up to this many strain fields, all of them are solved for and the squares are exact. */
const MOST_EXACT_FIELDS = 330;
const SAMPLES_PER_SQUARE = 4;
const SPARE_SAMPLES = 20;
const MOST_SAMPLES = 800;
const BATCH = 8;
/** Of a sparse product's step, against a dense one's. */
const SPARSE_COST = 4;
/** Rounding leaves this share of the largest field's energy, and this share of the energy before relaxing. */
const LEAST_SHARE = 1e-13;
const LEAST_UNRELAXED_SHARE = 1e-17;

/** The slopes and the linear strains of each mode. */
interface Fields {
  slopes: Float64Array[];
  linear: Float64Array[];
}

type Sample = () => Float64Array;

/** The strains of every mode and every pair of modes, weighted as a random motion would weigh them. */
function everyPair(
  { model: { strain } }: Condensation,
  { slopes, linear }: Fields,
  amplitudes: number[],
): Sample[] {
  const pairs = amplitudes.flatMap((first, row) =>
    amplitudes.slice(0, row + 1).map(
      (second, column): Sample =>
        () => {
          const weight = first * second * (row === column ? Math.sqrt(3) : 2);
          return strain.addProducts(
            new Float64Array(strain.linear.count),
            scaled(slopes[row], weight),
            slopes[column],
          );
        },
    ),
  );
  return strain.flat ? pairs : [...linear.map((own, mode) => () => scaled(own, amplitudes[mode])), ...pairs];
}

function mixtures(
  { model: { strain } }: Condensation,
  fields: Fields,
  amplitudes: number[],
  count: number,
): Sample[] {
  const random = new Random(1);
  return Array.from({ length: count }, () => () => {
    const weights = amplitudes.map((amplitude) => {
      random.draw();
      return Math.sqrt(3) * amplitude * random.value;
    });
    const slopes = mixture(fields.slopes, weights);
    const linear = strain.flat ? new Float64Array(strain.linear.count) : mixture(fields.linear, weights);
    return strain.addProducts(linear, slopes, slopes);
  });
}

/** Stress fields of unit energy product, the most stirred first. */
function principalStresses(
  condensation: Condensation,
  samples: Sample[],
  count: number,
  onProgress: (share: number) => void,
): Float64Array[] {
  const { strain } = condensation.model;
  let unrelaxed = 0;
  const strains: Float64Array[] = [];
  while (strains.length < samples.length) {
    onProgress(strains.length / samples.length);
    const wholes = samples.slice(strains.length, strains.length + BATCH).map((sample) => sample());
    for (const whole of wholes) unrelaxed += dot(whole, strain.stressesOf(whole));
    strains.push(...condensation.relaxed(wholes));
  }
  const stresses = strains.map((own) => strain.stressesOf(own));
  const energies = Matrix.from1DArray(samples.length, samples.length, symmetricProducts(stresses, strains));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(energies, {
    assumeSymmetric: true,
  });
  const least = Math.max(LEAST_SHARE * Math.max(...realEigenvalues), LEAST_UNRELAXED_SHARE * unrelaxed);
  return [...realEigenvalues.entries()]
    .filter(([, energy]) => energy > least)
    .sort(([, a], [, b]) => b - a)
    .slice(0, count)
    .map(([at, energy]) =>
      mixture(
        stresses,
        eigenvectorMatrix.getColumn(at).map((weight) => weight / Math.sqrt(energy)),
      ),
    );
}

/** Gives the stiffness that a stress field lends to the shapes. */
function projector(
  { model: { strain, size }, deflecting }: Condensation,
  shapes: Float64Array[],
  slopes: Float64Array[],
): (stress: Float64Array) => Float64Array {
  const { count, values } = strain.slopes;
  // A mesh has three slopes to each unknown, so with many shapes it pays to gather the pulls into forces first.
  const gathered = SPARSE_COST * values.length < ((count - deflecting.size) * shapes.length) / 2;
  const pulls = shapes.map(() => new Float64Array(gathered ? deflecting.size : count));
  const motions = gathered ? shapes.map((shape) => deflecting.pick(shape)) : slopes;
  const [pull, force] = [new Float64Array(count), new Float64Array(size)];
  return (stress) => {
    for (const [mode, own] of slopes.entries()) {
      strain.addPull(pull.fill(0), stress, own);
      if (gathered) deflecting.pick(strain.slopes.addTransposed(force.fill(0), pull), pulls[mode]);
      else pulls[mode].set(pull);
    }
    return symmetricProducts(pulls, motions);
  };
}

/** `amplitudes` are those of each shape in the typical motion. */
export function squaresOf(
  condensation: Condensation,
  shapes: Float64Array[],
  amplitudes: number[],
  wanted: number | undefined,
  onProgress: (share: number, stage: string) => void,
): Square[] {
  if (wanted === 0) return [];
  const { strain } = condensation.model;
  const fields: Fields = {
    slopes: shapes.map((shape) => strain.slopes.times(shape)),
    linear: shapes.map((shape) => strain.linear.times(shape)),
  };
  const room = condensation.fieldCount;
  const pairs = everyPair(condensation, fields, amplitudes);
  const few = pairs.length <= MOST_EXACT_FIELDS;
  const count = Math.min(wanted ?? (few ? pairs.length : shapes.length), room);
  const sampleCount = Math.min(SAMPLES_PER_SQUARE * count + SPARE_SAMPLES, MOST_SAMPLES);
  const exact = pairs.length <= sampleCount || (few && count < room);
  const samples = exact ? pairs : mixtures(condensation, fields, amplitudes, sampleCount);
  const stresses = principalStresses(condensation, samples, count, (share) =>
    onProgress(share / 2, 'finding the stresses'),
  );
  const project = projector(condensation, shapes, fields.slopes);
  return stresses.map((stress, index) => {
    onProgress((1 + index / stresses.length) / 2, 'finding the couplings');
    return {
      linear: Float64Array.from(dotsWith(fields.linear, stress)),
      quadratic: project(scaled(stress, 1 / 2)),
    };
  });
}
