// Motion in the plane is far faster than bending, so it is taken to settle at once (Givois et al. 2019, §3.4).
import { InputError } from '../../../host-bridge/input-error.js';
import type { BandMatrix } from '../../algebra/band-matrix.js';
import { addScaled, plusScaled, scaled } from '../../algebra/vectors.js';
import { Subset } from '../subset.js';
import type { Vibration } from '../vibration.js';
import type { ShallowModel } from './shallow-model.js';

/** Rising, and tilting two ways. */
const RIGID_DEFLECTIONS = 3;

export class Condensation {
  /** The tangent at rest. */
  readonly stiffness: BandMatrix;
  readonly inPlane: Subset;
  readonly deflecting: Subset;
  private readonly factors: BandMatrix;

  constructor(readonly model: ShallowModel) {
    this.stiffness = model.tangent(new Float64Array(model.size));
    this.inPlane = new Subset(model.parts.inPlane);
    this.deflecting = new Subset(model.parts.inPlane.map((shifts) => !shifts));
    const factors = this.inPlane.block(this.stiffness);
    factors.factor();
    for (let diagonal = 0; diagonal < factors.entries.length; diagonal += factors.reach + 1) {
      if (!(factors.entries[diagonal] > 0 && Number.isFinite(factors.entries[diagonal]))) {
        throw new InputError(
          'its stiffness in the plane is singular: some part of it is loose or far too thin',
        );
      }
    }
    this.factors = factors;
  }

  /** The shift in the plane that leaves the least energy in these strains, among all the unknowns. */
  shiftFor(strains: Float64Array): Float64Array {
    const { strain, size } = this.model;
    const force = strain.linear.addTransposed(new Float64Array(size), strain.stressesOf(strains));
    const shift = scaled(this.inPlane.pick(force), -1);
    this.factors.solve(shift);
    return this.inPlane.spread(shift);
  }

  /** What is left of the strains after that shift. Their stresses balance by themselves. */
  relaxed(strains: Float64Array): Float64Array {
    return addScaled(this.model.strain.linear.times(this.shiftFor(strains)), 1, strains);
  }

  /** A small deflection together with the shift that it causes, which a flat structure lacks. */
  completed(deflection: Float64Array): Float64Array {
    const { strain } = this.model;
    return strain.flat
      ? deflection
      : plusScaled(deflection, 1, this.shiftFor(strain.linear.times(deflection)));
  }

  /** The modes of deflection, with no inertia in the plane. */
  vibration(): Vibration {
    const { stiffness, deflecting, model } = this;
    return {
      stiffness,
      mass: model.mass,
      moving: deflecting,
      uncoupled: model.strain.flat,
      mostRigid: RIGID_DEFLECTIONS,
      refinement: model.parts.refinement,
    };
  }
}
