// The two-node Timoshenko element with exact rotations and one Gauss point: Debeurre et al. (2023), §2.2.

/** An element's strains depend on four measures of its nodes' displacement, which are linear in it. */
export const MEASURES = 4;
/** Along x, along y and the rotation, at each of two nodes. */
export const FREEDOMS = 6;

export interface BeamElement {
  lengthMetres: number;
  /** The unit vector from its first node to its second, at rest. */
  axis: readonly [number, number];
  /** EA and kGA. */
  axialNewtons: number;
  shearNewtons: number;
  /** EI. */
  bendingNewtonSquareMetres: number;
  /** The unknown of each freedom, or -1 for one that a support holds. */
  rows: Int32Array;
}

/** For each element in turn: u', w', the mean rotation and the curvature, in its own axes (eq. 37). */
export function measuresOf(elements: readonly BeamElement[], displacement: Float64Array): Float64Array {
  const measures = new Float64Array(MEASURES * elements.length);
  const read = (row: number): number => (row < 0 ? 0 : displacement[row]);
  for (let index = 0, at = 0; index < elements.length; index++, at += MEASURES) {
    const { lengthMetres, axis, rows } = elements[index];
    const x = (read(rows[3]) - read(rows[0])) / lengthMetres;
    const y = (read(rows[4]) - read(rows[1])) / lengthMetres;
    measures[at] = x * axis[0] + y * axis[1];
    measures[at + 1] = y * axis[0] - x * axis[1];
    measures[at + 2] = (read(rows[2]) + read(rows[5])) / 2;
    measures[at + 3] = (read(rows[5]) - read(rows[2])) / lengthMetres;
  }
  return measures;
}

/** The transpose of `measuresOf`, summed along the elements: nodal forces from the measures' conjugates. */
export function forcesOf(
  elements: readonly BeamElement[],
  stresses: Float64Array,
  size: number,
): Float64Array {
  const force = new Float64Array(size);
  const add = (row: number, value: number): void => {
    if (row >= 0) force[row] += value;
  };
  for (let index = 0, at = 0; index < elements.length; index++, at += MEASURES) {
    const { lengthMetres, axis, rows } = elements[index];
    const x = stresses[at] * axis[0] - stresses[at + 1] * axis[1];
    const y = stresses[at] * axis[1] + stresses[at + 1] * axis[0];
    const torque = (stresses[at + 2] * lengthMetres) / 2;
    add(rows[0], -x);
    add(rows[1], -y);
    add(rows[2], torque - stresses[at + 3]);
    add(rows[3], x);
    add(rows[4], y);
    add(rows[5], torque + stresses[at + 3]);
  }
  return force;
}

/** One element at one displacement. */
export class Strained {
  cos = Number.NaN;
  sin = Number.NaN;
  stretch = Number.NaN;
  shear = Number.NaN;
  curvature = Number.NaN;
  /** The section's forces, turned into the element's axes at rest. */
  alongNewtons = Number.NaN;
  acrossNewtons = Number.NaN;

  /** Eq. B.3. */
  set({ axialNewtons, shearNewtons }: BeamElement, measures: Float64Array, at: number): void {
    const [along, across, rotation] = [measures[at], measures[at + 1], measures[at + 2]];
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
    this.cos = cos;
    this.sin = sin;
    // Written as cos - 1, the rounding error times EA would swamp a slender beam's bending forces.
    this.stretch = along * cos + across * sin - 2 * Math.sin(rotation / 2) ** 2;
    this.shear = across * cos - (1 + along) * sin;
    this.curvature = measures[at + 3];
    this.alongNewtons = axialNewtons * this.stretch * cos - shearNewtons * this.shear * sin;
    this.acrossNewtons = axialNewtons * this.stretch * sin + shearNewtons * this.shear * cos;
  }

  joules(element: BeamElement): number {
    const twice =
      element.axialNewtons * this.stretch ** 2 +
      element.shearNewtons * this.shear ** 2 +
      element.bendingNewtonSquareMetres * this.curvature ** 2;
    return (element.lengthMetres * twice) / 2;
  }

  /** The energy's gradient by the measures, for a metre of beam. */
  writeStresses(element: BeamElement, stresses: Float64Array, at: number): void {
    const { stretch, shear } = this;
    stresses[at] = this.alongNewtons;
    stresses[at + 1] = this.acrossNewtons;
    stresses[at + 2] = (element.axialNewtons * stretch - element.shearNewtons * (1 + stretch)) * shear;
    stresses[at + 3] = element.bendingNewtonSquareMetres * this.curvature;
  }

  /** The element's tangent stiffness, by rows. */
  writeTangent(element: BeamElement, tangent: Float64Array): void {
    const { lengthMetres, axis, axialNewtons, shearNewtons } = element;
    const { stretch, shear } = this;
    // The section's normal, and the force that turning it swings round, along x and y.
    const x = this.cos * axis[0] - this.sin * axis[1];
    const y = this.cos * axis[1] + this.sin * axis[0];
    const swungX = -this.acrossNewtons * axis[0] - this.alongNewtons * axis[1];
    const swungY = this.alongNewtons * axis[0] - this.acrossNewtons * axis[1];
    const [pulled, sheared] = [axialNewtons * shear, shearNewtons * (1 + stretch)];
    const xx = (axialNewtons * x * x + shearNewtons * y * y) / lengthMetres;
    const xy = ((axialNewtons - shearNewtons) * x * y) / lengthMetres;
    const yy = (axialNewtons * y * y + shearNewtons * x * x) / lengthMetres;
    const xTurn = (pulled * x + sheared * y + swungX) / 2;
    const yTurn = (pulled * y - sheared * x + swungY) / 2;
    const turning =
      (((axialNewtons - shearNewtons) * shear ** 2 + (sheared - axialNewtons * stretch) * (1 + stretch)) *
        lengthMetres) /
      4;
    const bending = element.bendingNewtonSquareMetres / lengthMetres;
    for (let first = 0; first < 2; first++) {
      for (let second = 0; second < 2; second++) {
        const [left, right] = [2 * first - 1, 2 * second - 1];
        const at = 3 * (FREEDOMS * first + second);
        tangent[at] = left * right * xx;
        tangent[at + 1] = left * right * xy;
        tangent[at + 2] = left * xTurn;
        tangent[at + FREEDOMS] = left * right * xy;
        tangent[at + FREEDOMS + 1] = left * right * yy;
        tangent[at + FREEDOMS + 2] = left * yTurn;
        tangent[at + 2 * FREEDOMS] = right * xTurn;
        tangent[at + 2 * FREEDOMS + 1] = right * yTurn;
        tangent[at + 2 * FREEDOMS + 2] = turning + left * right * bending;
      }
    }
  }
}
