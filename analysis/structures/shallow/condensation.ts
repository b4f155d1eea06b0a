// Motion in the plane is far faster than bending, so it is taken to settle at once (Givois et al. 2019, §3.4).

import { InputError } from '../../../engine/input-error.js';
import type { BandMatrix } from '../../algebra/band-matrix.js';
import { Skyline } from '../../algebra/skyline.js';
import { addScaled, scaled } from '../../algebra/vectors.js';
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
  private factors?: Skyline;

  constructor(readonly model: ShallowModel) {
    this.stiffness = model.tangent(new Float64Array(model.size));
    this.inPlane = new Subset(model.parts.inPlane);
    this.deflecting = new Subset(model.parts.inPlane.map((shifts) => !shifts));
  }

  /** How many stress fields balance by themselves. A string or beam has one, or none if an end can slide. */
  get fieldCount(): number {
    return this.model.strain.linear.count - this.inPlane.size;
  }

  /** For each set of strains, the shift in the plane that leaves the least energy, among all the unknowns. */
  shiftsFor(strains: Float64Array[]): Float64Array[] {
    const { strain, size } = this.model;
    this.factors ??= new Skyline(this.inPlane.block(this.stiffness));
    if (!this.factors.isPositive) {
      throw new InputError(
        'its stiffness in the plane is singular: some part of it is loose or far too thin',
      );
    }
    const shifts = strains.map((own) =>
      scaled(
        this.inPlane.pick(strain.linear.addTransposed(new Float64Array(size), strain.stressesOf(own))),
        -1,
      ),
    );
    this.factors.solve(shifts);
    return shifts.map((shift) => this.inPlane.spread(shift));
  }

  /** What is left of each set of strains after that shift. Their stresses balance by themselves. */
  relaxed(strains: Float64Array[]): Float64Array[] {
    return this.shiftsFor(strains).map((shift, at) =>
      addScaled(this.model.strain.linear.times(shift), 1, strains[at]),
    );
  }

  /** Small deflections together with the shifts that they cause, which a flat structure lacks. */
  completed(deflections: Float64Array[]): Float64Array[] {
    const { strain } = this.model;
    if (strain.flat) return deflections;
    const shifts = this.shiftsFor(deflections.map((deflection) => strain.linear.times(deflection)));
    return shifts.map((shift, at) => addScaled(shift, 1, deflections[at]));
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
