// The eight-node shell of Büchter, Ramm and Roehl (1994), as in Zahrouni, Cochelin and Potier-Ferry (1999).
// A point's displacement is that of the middle surface plus its height times the director's change (eq. 21).
import { InputError } from '../../../engine/input-error.js';
import { shapeFunctions } from './interpolation.js';
import type { Freedom, Node, Patch } from './mesh.js';
import { cross, inner, plus, unit, type Vector, ZERO } from './space.js';

/** The vectors that an element interpolates: eight displacements, then eight changes of director. */
export const SLOTS = 16;
/** Two by two in the surface, since three by three locks, each at two heights. */
export const POINTS = 8;

const GAUSS_2 = [-1, 1].map((sign) => sign / Math.sqrt(3));

interface MaterialPoint {
  /** Each slot's weight in the displacement. */
  values: number[];
  /** Orthonormal: along, across and through the shell. */
  frame: Vector[];
  /** Each slot's weight in the displacement's derivative along each axis of the frame. */
  slopes: number[][];
  /** Square metres for each unit of the element's own area. */
  area: number;
}

export function materialPoint(
  { nodes, bubbles }: Patch,
  first: number,
  second: number,
  height: number,
): MaterialPoint {
  const [shape, firstSlope, secondSlope] = shapeFunctions(bubbles, first, second);
  const lifted = (weights: number[]): number[] => [...weights, ...weights.map((weight) => height * weight)];
  const natural = [lifted(firstSlope), lifted(secondSlope), [...shape.map(() => 0), ...shape]];
  const vectors = [...nodes.map(({ position }) => position), ...nodes.map(({ normal }) => normal)];
  const base = natural.map((weights) =>
    vectors.reduce((sum, each, slot) => plus(sum, weights[slot], each), ZERO),
  );
  const duals = base.map((_, way) => cross(base[(way + 1) % 3], base[(way + 2) % 3]));
  const area = inner(base[2], duals[2]);
  if (!(area > 0)) {
    throw new InputError('it is too thick for its curvature, or has too few elements to follow it');
  }
  const [along, through] = [unit(base[0]), unit(duals[2])];
  const frame = [along, cross(through, along), through];
  const slopes = frame.map((axis) => {
    const [a, b, c] = duals.map((dual) => inner(dual, axis) / area);
    return vectors.map((_, slot) => a * natural[0][slot] + b * natural[1][slot] + c * natural[2][slot]);
  });
  return { values: lifted(shape), frame, slopes, area };
}

export function heightsIn(thickness: number): number[] {
  return GAUSS_2.map((share) => (share * thickness) / 2);
}

export function slotFreedoms(nodes: Node[]): Freedom[][] {
  return [...nodes.map(({ moves }) => moves), ...nodes.map(({ tilts }) => tilts)];
}

export interface Element {
  /** For each of its unknowns: the row, the slot, and three numbers of direction. */
  rows: Int32Array;
  slots: Uint8Array;
  directions: Float64Array;
  /** By point, axis and slot. */
  slopes: Float64Array;
  /** By point, axis and component. */
  frames: number[];
  volumes: number[];
}

export function elementOf(patch: Patch, thickness: number): Element {
  const points = GAUSS_2.flatMap((first) =>
    GAUSS_2.flatMap((second) =>
      heightsIn(thickness).map((height) => materialPoint(patch, first, second, height)),
    ),
  );
  const freedoms = slotFreedoms(patch.nodes).flatMap((list, slot) =>
    list.map((freedom) => ({ ...freedom, slot })),
  );
  return {
    rows: Int32Array.from(freedoms, ({ row }) => row),
    slots: Uint8Array.from(freedoms, ({ slot }) => slot),
    directions: Float64Array.from(freedoms.flatMap(({ direction }) => direction)),
    slopes: Float64Array.from(points.flatMap(({ slopes }) => slopes.flat())),
    frames: points.flatMap(({ frame }) => frame.flat()),
    volumes: points.map(({ area }) => (area * thickness) / 2),
  };
}
