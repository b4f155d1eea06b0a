import { BandMatrix } from '../algebra/band-matrix.js';
import { addScaled, dot } from '../algebra/vectors.js';
import type { Model } from '../structures/model.js';
import { Formulas } from './taylor.js';

/** A rigid stop, such as a fret, under one place of a structure. */
interface Stop {
  /** Read the displacement towards it: a model's `probe`. */
  weights: Float64Array;
  clearanceMetres: number;
  /** Its force when half the clearance is left. The less, the sharper the contact. */
  softnessNewtons: number;
}

function widened(matrix: BandMatrix, reach: number): BandMatrix {
  const wide = new BandMatrix(matrix.size, Math.max(reach, matrix.reach));
  for (let row = 0; row < matrix.size; row++) {
    const start = row * (matrix.reach + 1);
    wide.entries.set(matrix.entries.subarray(start, start + matrix.reach + 1), row * (wide.reach + 1));
  }
  return wide;
}

/**
 * A structure that meets stops by the smooth law R = η (δ - h) / h, where h is what is left of the clearance δ
 * (Elhage-Hussein, Potier-Ferry and Damil 2000, section 2.2.2). The law has a second branch beyond the stop,
 * which is given no value, so that a step which lands there is shortened.
 */
export function withStops(model: Model, stops: readonly Stop[]): Model {
  const law = new Formulas(stops.length, (moves) =>
    moves.map((move, at) =>
      move.times(stops[at].softnessNewtons).over(move.times(-1).plus(stops[at].clearanceMetres)),
    ),
  );
  const movesOf = (displacement: Float64Array): Float64Array =>
    Float64Array.from(stops, ({ weights }) => dot(weights, displacement));
  const gapsOf = (displacement: Float64Array): Float64Array =>
    movesOf(displacement).map((move, at) => stops[at].clearanceMetres - move);
  const spread = (own: Float64Array, newtons: Float64Array): Float64Array =>
    stops.reduce(
      (force, { weights }, at) => addScaled(force, newtons[at], weights),
      own.slice() as Float64Array,
    );
  const spans = stops.map(({ weights }) => [weights.findIndex(Boolean), weights.findLastIndex(Boolean)]);
  const { size, mass, scales, thicknessMetres, places } = model;
  return {
    size,
    mass,
    scales,
    thicknessMetres,
    places,
    degree: Number.POSITIVE_INFINITY,
    odd: false,
    probe: (place, direction) => model.probe(place, direction),
    pressure: () => model.pressure(),
    energy: (displacement) =>
      gapsOf(displacement).reduce((joules, gap, at) => {
        const { clearanceMetres, softnessNewtons } = stops[at];
        return (
          joules +
          softnessNewtons * (clearanceMetres * Math.log(clearanceMetres / gap) - clearanceMetres + gap)
        );
      }, model.energy(displacement)),
    force(displacement) {
      const gaps = gapsOf(displacement);
      const newtons = law
        .values(movesOf(displacement))
        .map((force, at) => (gaps[at] > 0 ? force : Number.NaN));
      return spread(model.force(displacement), newtons);
    },
    tangent(displacement) {
      const matrix = widened(
        model.tangent(displacement),
        Math.max(...spans.map(([first, last]) => last - first)),
      );
      for (const [at, gap] of gapsOf(displacement).entries()) {
        const { weights, clearanceMetres, softnessNewtons } = stops[at];
        const [first, last] = spans[at];
        matrix.addOuter(
          first,
          weights.subarray(first, last + 1),
          (softnessNewtons * clearanceMetres) / gap ** 2,
        );
      }
      return matrix;
    },
    expand() {
      const [own, contact] = [model.expand(), law.expand()];
      return (terms) => spread(own(terms), contact(terms.map(movesOf)));
    },
  };
}
