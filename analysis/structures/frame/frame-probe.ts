import { InputError } from '../../../engine/input-error.js';
import type { Place } from '../model.js';
import type { FrameMesh, PlacedElement } from './frame-mesh.js';

/** Of an element's length: room for a place that was written with few digits. */
const SLACK = 0.02;

/** Adds the nodal share of a force at a share of the way along an element. */
function addForce(load: Float64Array, { rows }: PlacedElement, share: number, force: Place): void {
  [1 - share, share].forEach((weight, node) => {
    for (const axis of [0, 1]) {
      const row = rows[3 * node + axis];
      if (row >= 0) load[row] += weight * force[axis];
    }
  });
}

/** Across is to the left of the way from a member's start to its end. */
export function probeFrame({ elements, mass }: FrameMesh, place: Place, direction?: Place): Float64Array {
  const [x, y = 0, z = 0] = place;
  const nearest = elements
    .map((element) => {
      const { start, axis, lengthMetres } = element;
      const along = Math.min(Math.max((x - start[0]) * axis[0] + (y - start[1]) * axis[1], 0), lengthMetres);
      const gap = Math.hypot(x - start[0] - along * axis[0], y - start[1] - along * axis[1], z);
      return { element, share: along / lengthMetres, gap };
    })
    .sort((a, b) => a.gap - b.gap);
  const [{ element, share, gap }] = nearest;
  if (!(gap <= element.thicknessMetres / 2 + element.bulgeMetres + SLACK * element.lengthMetres)) {
    throw new InputError(
      `[${place.join(', ')}] is not on the frame: the nearest member is ${gap.toPrecision(3)} m away`,
    );
  }
  // Where two chords of an arc meet, across is midway between their normals.
  const neighbours = nearest.filter(
    (other) =>
      other.element.bulgeMetres > 0 &&
      other.gap <= gap + 1e-9 * element.lengthMetres &&
      other.element.axis[0] * element.axis[0] + other.element.axis[1] * element.axis[1] > 0,
  );
  const axes = element.bulgeMetres > 0 ? neighbours.map((other) => other.element.axis) : [element.axis];
  const [alongX, alongY = 0] =
    direction ?? axes.reduce<Place>((sum, axis) => [sum[0] - axis[1], sum[1] + axis[0]], [0, 0]);
  const length = Math.hypot(alongX, alongY);
  if (!(length > 0))
    throw new InputError('a frame moves only in its plane, so a direction needs an x or a y');
  const weights = new Float64Array(mass.size);
  addForce(weights, element, share, [alongX / length, alongY / length]);
  return weights;
}

/** It keeps the direction that it has at rest. */
export function pressureOnFrame({ elements, mass }: FrameMesh): Float64Array {
  const load = new Float64Array(mass.size);
  for (const element of elements) {
    const area = element.widthMetres * element.lengthMetres;
    addForce(load, element, 0.5, [-element.axis[1] * area, element.axis[0] * area]);
  }
  return load;
}
