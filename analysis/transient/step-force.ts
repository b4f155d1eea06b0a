// The elastic force that acts over one time step, as a function of the step's displacement.
import { type BandMatrix, weightedSum } from '../algebra/band-matrix.js';
import type { Expansion } from '../continuation/problem.js';
import type { Model } from '../structures/model.js';

/** How far through the step the shape, and the stress, are taken: 1 - αf and 1 - αf + ξ. */
export interface Blend {
  shape: number;
  stress: number;
}

/** With no displacement it is the model's `force`. These are its derivative and its series there. */
export interface StepForce {
  tangent(start: Float64Array): BandMatrix;
  expand(): Expansion;
}

/** What time stepping needs of a `Model`. */
export interface Moving
  extends Pick<Model, 'size' | 'mass' | 'scales' | 'energy' | 'force' | 'tangent' | 'expand'> {
  /** A model that knows its stresses gives eq. 8 of Baguet and Cochelin (2011), which keeps momentum too. */
  stepForce?(blend: Blend): StepForce;
}

/**
 * For a model that hides its stresses: the mean of its force along the step, by Simpson's rule. That is
 * exact for a cubic force, so the work over a step is exactly the change of energy.
 */
export function meanForce(model: Moving, { stress }: Blend): StepForce {
  return {
    tangent: (start) => weightedSum([[stress, model.tangent(start)]]),
    expand() {
      const atMiddle = model.expand();
      const atEnd = model.expand();
      const halved: Float64Array[] = [];
      return (terms) => {
        for (let order = halved.length; order < terms.length; order++) {
          halved.push(order === 0 ? terms[0] : terms[order].map((value) => value / 2));
        }
        const middle = atMiddle(halved);
        return atEnd(terms).map((end, row) => (stress * (4 * middle[row] + end)) / 3);
      };
    },
  };
}
