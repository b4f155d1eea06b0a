// Reads the middle surface's displacement between nodes, and integrates over the shell.
import { InputError } from '../../../engine/input-error.js';
import type { BandMatrix } from '../../algebra/band-matrix.js';
import { GAUSS_3 } from '../../elements/quadrature.js';
import type { Place } from '../model.js';
import { heightsIn, materialPoint, SLOTS, slotFreedoms } from './element.js';
import { addProduct, type Gauge, gaugeOf, push } from './grips.js';
import { shapeFunctions } from './interpolation.js';
import type { Mesh, Node } from './mesh.js';
import { AXES, plus, unit, type Vector, ZERO } from './space.js';
import type { Shares, Surface } from './surface.js';

/** A place may miss the surface by this share of the shell's size, as one typed with few digits will. */
const MISS_SHARE = 0.01;

/** Three by three over an element's own coordinates, with weights. */
const AREA_RULE = GAUSS_3.flatMap(([first, firstWeight]) =>
  GAUSS_3.map(([second, weight]) => [2 * first - 1, 2 * second - 1, 4 * firstWeight * weight]),
);

/** The nodes round a place, with their weights. */
function weightsAt({ counts, elements }: Mesh, shares: Shares): [Node, number][] {
  const cells = shares.map((share, way) => Math.min(Math.floor(share * counts[way]), counts[way] - 1));
  const [first, second] = shares.map((share, way) => 2 * (share * counts[way] - cells[way]) - 1);
  const { nodes, bubbles } = elements[cells[0] * counts[1] + cells[1]];
  const [weights] = shapeFunctions(bubbles, first, second);
  return nodes.map((node, index) => [node, weights[index]]);
}

/** The displacement's inner product with a vector. */
export function gaugeAt(mesh: Mesh, shares: Shares, vector: Vector): Gauge {
  return weightsAt(mesh, shares).flatMap(([{ moves }, weight]) => gaugeOf(moves, plus(ZERO, weight, vector)));
}

/** The unit normal at a place once the shell is displaced. */
export function directorAt(mesh: Mesh, shares: Shares, displacement: Float64Array): Vector {
  let director = ZERO;
  for (const [{ normal, tilts }, weight] of weightsAt(mesh, shares)) {
    director = plus(director, weight, normal);
    for (const { row, direction } of tilts) director = plus(director, weight * displacement[row], direction);
  }
  return unit(director);
}

export function sharesOf(surface: Surface, place: Place): Shares {
  if (place.length < 2 || place.length > 3) {
    throw new InputError('a place on a shell is x, y and z in metres, or x and y as seen from above');
  }
  const [along, across] = surface.locate(place).map((share) => Math.min(Math.max(share, 0), 1));
  const { position } = surface.at([along, across]);
  const miss = Math.hypot(...place.map((value, axis) => value - position[axis]));
  if (miss <= MISS_SHARE * Math.min(...surface.metres)) return [along, across];
  const nearest = position.map((value) => Number(value.toFixed(6))).join(', ');
  throw new InputError(`the place (${place.join(', ')}) is not on the shell; (${nearest}) is`);
}

/** Adds the consistent mass. `weight` scales the density of each element. */
export function addMass(
  mass: BandMatrix,
  { elements }: Mesh,
  thickness: number,
  density: (element: number) => number,
): void {
  elements.forEach((patch, element) => {
    const products = new Float64Array(SLOTS * SLOTS);
    for (const [first, second, weight] of AREA_RULE) {
      for (const height of heightsIn(thickness)) {
        const { values, area } = materialPoint(patch, first, second, height);
        const kilograms = (density(element) * weight * area * thickness) / 2;
        for (let a = 0; a < SLOTS; a++) {
          for (let b = 0; b < SLOTS; b++) products[a * SLOTS + b] += kilograms * values[a] * values[b];
        }
      }
    }
    for (const axis of AXES) {
      const gauges = slotFreedoms(patch.nodes).map((list) =>
        gaugeOf(list, axis).filter(([, weight]) => weight !== 0),
      );
      for (let a = 0; a < SLOTS; a++) {
        for (let b = 0; b < SLOTS; b++) addProduct(mass, products[a * SLOTS + b], gauges[a], gauges[b]);
      }
    }
  });
}

/** One pascal along the normal of the unloaded shell. */
export function pressureOn({ elements, size }: Mesh): Float64Array {
  const load = new Float64Array(size);
  for (const patch of elements) {
    for (const [first, second, weight] of AREA_RULE) {
      const { values, frame, area } = materialPoint(patch, first, second, 0);
      for (const [slot, { moves }] of patch.nodes.entries()) {
        push(gaugeOf(moves, frame[2]), weight * area * values[slot], load);
      }
    }
  }
  return load;
}
