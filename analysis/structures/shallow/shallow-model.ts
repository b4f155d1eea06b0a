// Strings, beams and plates: linear bending, and stretching by Green's strain.
import { InputError } from '../../../engine/input-error.js';
import type { BandMatrix } from '../../algebra/band-matrix.js';
import { dot, largest, norm } from '../../algebra/vectors.js';
import type { Expansion } from '../../continuation/problem.js';
import { addRow, type Row } from '../../elements/sparse-rows.js';
import type { Model, Place } from '../model.js';
import { GreenStrain, type StrainList } from './green-strain.js';
import { addStretchingTangent } from './stretching-tangent.js';

/** What one way of cutting up a structure gives. */
export interface Discretisation {
  mass: BandMatrix;
  /** Wide enough for the stretching too. */
  bending: BandMatrix;
  strains: StrainList;
  /** Which unknowns move in the plane; the others deflect. */
  inPlane: boolean[];
  scales: Float64Array;
  thicknessMetres: number;
  /** A deflection at which it is clearly nonlinear. */
  amplitudeMetres: number;
  kilograms: number;
  /** About how many modes are within one per cent of their true frequency. */
  resolvedModes: number;
  /** The field that adds unknowns, as advice: 'raise "partials"'. */
  refinement: string;
  places: Place[];
  pressure: Float64Array;
  /** The displacement at a place along each axis, the last being the deflection. */
  rowsAt(place: Place): Row[];
}

/** At 45° the stretching that a slope causes is misjudged by a factor of two. */
const STEEPEST_RISE = 1;

export class ShallowModel implements Model {
  readonly size: number;
  readonly mass: BandMatrix;
  readonly scales: Float64Array;
  readonly thicknessMetres: number;
  readonly places: readonly Place[];
  readonly degree = 3;
  readonly odd: boolean;
  readonly strain: GreenStrain;
  readonly parts: Omit<Discretisation, 'strains'>;
  private atRest?: BandMatrix;

  constructor({ strains, ...parts }: Discretisation) {
    if (parts.inPlane.every(Boolean)) throw new InputError(`it is held everywhere; ${parts.refinement}`);
    const steepest = largest(strains.rises);
    if (steepest > STEEPEST_RISE) {
      const degrees = Math.round((Math.atan(steepest) * 180) / Math.PI);
      throw new InputError(`its rise slopes by ${degrees}°, which is not shallow; keep it under 45°`);
    }
    this.parts = parts;
    this.size = parts.mass.size;
    this.mass = parts.mass;
    this.scales = parts.scales;
    this.thicknessMetres = parts.thicknessMetres;
    this.places = parts.places;
    this.strain = new GreenStrain(strains);
    // Motion in the plane is even in the deflection.
    this.odd = this.strain.flat && !parts.inPlane.includes(true);
  }

  energy(displacement: Float64Array): number {
    const strains = this.strain.strainsOf(displacement);
    return (
      (dot(displacement, this.parts.bending.times(displacement)) +
        dot(strains, this.strain.stressesOf(strains))) /
      2
    );
  }

  force(displacement: Float64Array): Float64Array {
    const { strain } = this;
    const slopes = strain.slopes.times(displacement);
    const stresses = strain.stressesOf(strain.strainsOf(displacement, slopes));
    const force = strain.linear.addTransposed(this.parts.bending.times(displacement), stresses);
    return strain.slopes.addTransposed(
      force,
      strain.addPull(new Float64Array(slopes.length), stresses, slopes),
    );
  }

  tangent(displacement: Float64Array): BandMatrix {
    const { bending, inPlane } = this.parts;
    const { size, reach } = bending;
    if (this.atRest === undefined) {
      this.atRest = bending.copy();
      addStretchingTangent(this.atRest, this.strain, new Float64Array(size), new Uint8Array(size));
    }
    if (largest(displacement) === 0) return this.atRest.copy();
    // The entries between motions in the plane never change, and they are most of the work.
    const settled = Uint8Array.from(inPlane, Number);
    const matrix = bending.copy();
    for (let row = 0; row < size; row++) {
      for (let column = row; settled[row] && column <= row + reach && column < size; column++) {
        if (settled[column]) matrix.entries[row * reach + column] = this.atRest.entries[row * reach + column];
      }
    }
    addStretchingTangent(matrix, this.strain, displacement, settled);
    return matrix;
  }

  expand(): Expansion {
    const { strain } = this;
    const slopes: Float64Array[] = [];
    const stresses: Float64Array[] = [];
    const stressesOf = (strains: Float64Array, order: number, lowest: number): Float64Array => {
      for (let at = lowest; at <= order - lowest; at++)
        strain.addProducts(strains, slopes[at], slopes[order - at]);
      return strain.stressesOf(strains);
    };
    return (terms) => {
      const order = terms.length;
      for (let known = slopes.length; known < order; known++) {
        slopes.push(strain.slopes.times(terms[known]));
        stresses.push(stressesOf(strain.linear.times(terms[known]), known, 0));
      }
      const newest = stressesOf(new Float64Array(strain.linear.count), order, 1);
      const pull = strain.addPull(new Float64Array(strain.slopes.count), newest, slopes[0]);
      for (let at = 1; at < order; at++) strain.addPull(pull, stresses[at], slopes[order - at]);
      return strain.slopes.addTransposed(
        strain.linear.addTransposed(new Float64Array(this.size), newest),
        pull,
      );
    };
  }

  probe(place: Place, direction?: Place): Float64Array {
    const rows = this.parts.rowsAt(place);
    const weights = new Float64Array(this.size);
    if (direction === undefined) return addRow(weights, 1, rows[rows.length - 1]);
    if (direction.length !== rows.length || !(norm(direction) > 0)) {
      throw new InputError(
        `a direction on it takes ${rows.length} numbers, not all zero, with the deflection last`,
      );
    }
    for (const [axis, row] of rows.entries()) addRow(weights, direction[axis] / norm(direction), row);
    return weights;
  }

  pressure(): Float64Array {
    return this.parts.pressure.slice();
  }
}
