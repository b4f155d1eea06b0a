// Modes of one frequency can be mixed at will, and any mode's sign is free. This settles both.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { combine, dot, largest, scaled } from '../algebra/vectors.js';
import type { Mode } from '../elements/modes.js';
import type { Model, Place } from './model.js';

export interface PlacedMode extends Mode {
  /** The deflection at each of the model's places. The first of the largest is positive. */
  deflections: Float64Array;
}

const SAME_SHARE = 1e-7;
/** Equal lobes are sampled a little differently. */
const NEAR_PEAK = 0.98;

/** Mixes twins so that they differ most in how far they spread along x, which lines them up with the axes. */
function aligned(twins: PlacedMode[], spreads: number[]): PlacedMode[] {
  if (twins.length === 1) return twins;
  const moments = twins.map((row) => {
    const weighted = row.deflections.map((value, at) => value * spreads[at]);
    return twins.map((column) => dot(weighted, column.deflections));
  });
  const { eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(moments), { assumeSymmetric: true });
  return twins.map(({ hertz }, index) => {
    const weights = eigenvectorMatrix.getColumn(twins.length - 1 - index);
    const mixed = (key: 'shape' | 'deflections'): Float64Array =>
      combine(
        twins.map((twin) => twin[key]),
        weights,
      );
    return { hertz, shape: mixed('shape'), deflections: mixed('deflections') };
  });
}

export function oriented(model: Model, modes: Mode[], direction?: Place): PlacedMode[] {
  const { places } = model;
  const placed = modes.map((mode) => ({ ...mode, deflections: new Float64Array(places.length) }));
  for (const [at, place] of places.entries()) {
    const weights = model.probe(place, direction);
    for (let unknown = 0; unknown < weights.length; unknown++) {
      if (weights[unknown] === 0) continue;
      for (const { shape, deflections } of placed) deflections[at] += weights[unknown] * shape[unknown];
    }
  }
  const middle = places.reduce((sum, [x]) => sum + x, 0) / places.length;
  const spreads = places.map(([x]) => (x - middle) ** 2);
  const groups: PlacedMode[][] = [];
  for (const [at, mode] of placed.entries()) {
    if (at > 0 && mode.hertz < (1 + SAME_SHARE) * placed[at - 1].hertz) groups[groups.length - 1].push(mode);
    else groups.push([mode]);
  }
  return groups
    .flatMap((twins) => aligned(twins, spreads))
    .map(({ hertz, shape, deflections }) => {
      const peak = largest(deflections);
      const sign = Math.sign(deflections.find((value) => Math.abs(value) > NEAR_PEAK * peak) ?? 1);
      return { hertz, shape: scaled(shape, sign), deflections: scaled(deflections, sign) };
    });
}
