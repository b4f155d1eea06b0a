// A model's small vibrations about rest, from which its large ones are followed.
import { axis, dot } from '../algebra/vectors.js';
import { lowestModes } from '../elements/modes.js';
import type { Model, Place } from '../structures/model.js';

export interface LinearMode {
  radiansPerSecond: number;
  /** Of unit mass. */
  shape: Float64Array;
  /** The mass matrix times the shape: it reads how much of the mode a displacement holds. */
  momentum: Float64Array;
}

/** At most `count`, in rising order. Throws `InputError` for a structure that nothing holds. */
export function modesOfModel(model: Model, count: number): LinearMode[] {
  const { size, mass } = model;
  const stiffness = model.tangent(new Float64Array(size));
  const diagonal = ({ entries, reach }: typeof mass): boolean =>
    entries.every((entry, at) =>
      at % (reach + 1) === 0 ? entry > 0 : Math.abs(entry) <= 1e-9 * entries[at - (at % (reach + 1))],
    );
  // A modal model keeps its own shapes, which a solver would mix wherever two share a pitch.
  if (diagonal(mass) && diagonal(stiffness)) {
    const modes = Array.from({ length: size }, (_, index) => {
      const root = Math.sqrt(mass.entries[index * (mass.reach + 1)]);
      const radiansPerSecond = Math.sqrt(stiffness.entries[index * (stiffness.reach + 1)]) / root;
      return { radiansPerSecond, shape: axis(size, index, 1 / root), momentum: axis(size, index, root) };
    });
    return modes
      .sort((a, b) =>
        Math.abs(a.radiansPerSecond / b.radiansPerSecond - 1) < 1e-9
          ? 0
          : a.radiansPerSecond - b.radiansPerSecond,
      )
      .slice(0, count);
  }
  const rows = Int32Array.from({ length: size }, (_, row) => row);
  return lowestModes({ stiffness, mass, rows }, Math.min(count, size)).map(({ hertz, shape }) => ({
    radiansPerSecond: 2 * Math.PI * hertz,
    shape,
    momentum: mass.times(shape),
  }));
}

/** Where a shape is largest. */
export function loudestPlace(model: Model, shape: Float64Array, direction?: Place): Place {
  const readings = model.places.map((place) => Math.abs(dot(model.probe(place, direction), shape)));
  const most = Math.max(...readings);
  // The first of equals, so that rounding does not choose between mirror images.
  return model.places[readings.findIndex((reading) => reading >= most * (1 - 1e-6))];
}
