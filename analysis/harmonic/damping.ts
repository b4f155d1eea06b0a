import { InputError } from '../../host-bridge/input-error.js';
import { BandMatrix } from '../algebra/band-matrix.js';
import type { Model } from '../structures/model.js';
import type { Damping } from './balance.js';
import { modesOfModel } from './linear-modes.js';

export const DAMPING_LAWS = ['modal', 'mass', 'stiffness', 'frequencyScaled'] as const;

export interface DampingSettings {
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
  if (present.length === 0) return undefined;
  const sum = new BandMatrix(present[0][1].size, Math.max(...present.map(([, { reach }]) => reach)));
  for (const [scale, { entries, reach }] of present) {
    entries.forEach((entry, at) => {
      sum.entries[Math.floor(at / (reach + 1)) * (sum.reach + 1) + (at % (reach + 1))] += scale * entry;
    });
  }
  return sum;
}

/** What damps every mode critically. */
function criticalOf(model: Model): BandMatrix {
  if (model.size > MOST_MODAL_UNKNOWNS) {
    throw new InputError(`it has ${model.size} unknowns, too many for modal damping; damp it by its mass`);
  }
  const matrix = new BandMatrix(model.size, model.size - 1);
  for (const { momentum, radiansPerSecond } of modesOfModel(model, model.size)) {
    matrix.addOuter(0, momentum, 2 * radiansPerSecond);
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
