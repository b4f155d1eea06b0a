// Small vibrations about a loaded state.

import { InputError } from '../../engine/input-error.js';
import { weightedSum } from '../algebra/band-matrix.js';
import { Skyline } from '../algebra/skyline.js';
import { lowestModes, type Mode, softestPairs } from '../elements/modes.js';
import type { Model } from '../structures/model.js';

const MOST_SHIFTS = 14;

/** Whether every small motion costs energy: by Sylvester's law, whether every pivot is positive. */
export function isStable(model: Model, displacement: Float64Array): boolean {
  return new Skyline(model.tangent(displacement)).isPositive;
}

/**
 * In rising order, with 0 Hz for a mode that would grow instead of ringing. `nearHertz` should be about
 * that of the lowest mode without load. Without it, a state that is unstable or loose throws `InputError`.
 */
export function modesAbout(
  model: Model,
  displacement: Float64Array,
  count: number,
  nearHertz?: number,
): Mode[] {
  const rows = Int32Array.from({ length: model.size }, (_, row) => row);
  const assembly = { stiffness: model.tangent(displacement), mass: model.mass, rows };
  for (let attempt = 0; ; attempt++) {
    try {
      return lowestModes(assembly, Math.min(count, model.size), {
        shiftHertz: (nearHertz ?? 0) * 2 ** attempt,
      });
    } catch (error) {
      // The shift has to outweigh the most unstable mode.
      if (!(error instanceof InputError) || nearHertz === undefined || attempt === MOST_SHIFTS) throw error;
    }
  }
}

/** The next modes above a pitch, in rising order. */
export function modesAbove(model: Model, displacement: Float64Array, count: number, hertz: number): Mode[] {
  const shift = (2 * Math.PI * hertz) ** 2;
  const factors = new Skyline(
    weightedSum([
      [1, model.tangent(displacement)],
      [-shift, model.mass],
    ]),
  );
  return softestPairs(model.mass, (loads) => factors.solve(loads), Math.min(count, model.size))
    .filter(([softness]) => softness > 0)
    .map(([softness, shape]) => ({ hertz: Math.sqrt(1 / softness + shift) / (2 * Math.PI), shape }));
}

const lowestByModel = new WeakMap<Model, Mode>();

/** Throws `InputError` for a structure that a load would simply push away. */
export function lowestAtRest(model: Model): Mode {
  try {
    const lowest = lowestByModel.get(model) ?? modesAbout(model, new Float64Array(model.size), 1)[0];
    lowestByModel.set(model, lowest);
    return lowest;
  } catch (error) {
    if (!(error instanceof InputError) || model.size === 0) throw error;
    throw new InputError(
      'it is loose, so a load would only push it away; hold it at an edge or at some points',
    );
  }
}
