import { InputError } from '../../engine/input-error.js';
import { BandMatrix, weightedSum } from '../algebra/band-matrix.js';
import { addScaled } from '../algebra/vectors.js';
import type { Model } from '../structures/model.js';
import type { Damping } from './balance.js';
import { modesOfModel } from './linear-modes.js';

export const DAMPING_LAWS = ['modal', 'mass', 'stiffness', 'frequencyScaled'] as const;

interface DampingSettings {
  law: (typeof DAMPING_LAWS)[number];
  /** A share of critical damping: for every mode by the modal law, and otherwise for one at this frequency. */
  ratio: number;
  radiansPerSecond: number;
  /** Rayleigh's two coefficients, added to the above. */
  massPerSecond?: number;
  stiffnessSeconds?: number;
}

/** Modal damping needs every mode, and fills the band. */
const MOST_MODAL_UNKNOWNS = 256;

function sumOf(parts: [number, BandMatrix][]): BandMatrix | undefined {
  const present = parts.filter(([scale]) => scale > 0);
  return present.length > 0 ? weightedSum(present) : undefined;
}

/** What damps every mode critically. */
function criticalOf(model: Model): BandMatrix {
  if (model.size > MOST_MODAL_UNKNOWNS) {
    throw new InputError(`it has ${model.size} unknowns, too many for modal damping; damp it by its mass`);
  }
  // The modes of a membrane are its unknowns, so nothing lies off the diagonal.
  const reach = model.degree === 1 ? 0 : model.size - 1;
  const matrix = new BandMatrix(model.size, reach);
  for (const { momentum, radiansPerSecond } of modesOfModel(model, model.size)) {
    if (reach > 0) matrix.addOuter(0, momentum, 2 * radiansPerSecond);
    else
      addScaled(
        matrix.entries,
        2 * radiansPerSecond,
        momentum.map((value) => value ** 2),
      );
  }
  return matrix;
}

/** Stiffness here is that at rest. */
export function dampingOf(model: Model, settings: DampingSettings): Damping {
  const { law, ratio, radiansPerSecond, massPerSecond = 0, stiffnessSeconds = 0 } = settings;
  const by = (name: typeof law): number => (law === name ? 2 * ratio : 0);
  const parts: [number, BandMatrix][] = [
    [massPerSecond + by('mass') * radiansPerSecond, model.mass],
    [stiffnessSeconds + by('stiffness') / radiansPerSecond, model.tangent(new Float64Array(model.size))],
  ];
  if (by('modal') > 0) parts.push([ratio, criticalOf(model)]);
  return {
    viscous: sumOf(parts),
    frequencyScaled: sumOf([[by('frequencyScaled') * radiansPerSecond ** 2, model.mass]]),
  };
}
