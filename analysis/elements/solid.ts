// The prestressed elastic solid of Xie (2024), §2, on bricks of 27 nodes with three displacements each.
import { determinant, inverse, Matrix } from 'ml-matrix';
import { InputError } from '../../engine/input-error.js';
import { addEnergy, addProduct, type Element, emptyElement, type Structure } from './assembly.js';
import { type Material, solidModuli } from './material.js';
import { GAUSS_3 } from './quadrature.js';

export type Vector = [number, number, number];

const AXES = [0, 1, 2];
/** The pairs of axes of the six strains, as in eq. 2.3. */
const STRAINS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

/** All whole-number triples below the limits, with the last changing fastest. */
function triples([first, second, third]: number[]): number[][] {
  return Array.from({ length: first * second * third }, (_, index) => [
    Math.floor(index / (second * third)),
    Math.floor(index / third) % second,
    index % third,
  ]);
}

const BRICK = triples([3, 3, 3]);

/** The parabolas through 0, ½ and 1, and their slopes. */
const parabolas = (at: number): number[] => [(1 - at) * (1 - 2 * at), 4 * at * (1 - at), at * (2 * at - 1)];
const slopes = (at: number): number[] => [4 * at - 3, 4 - 8 * at, 4 * at - 1];

/** Each node's shape function, or with `along` its derivative on that axis of the unit cube. */
function shapeFunctions(place: number[], along?: number): number[] {
  const factors = AXES.map((axis) => (axis === along ? slopes : parabolas)(place[axis]));
  return BRICK.map(([i, j, k]) => factors[0][i] * factors[1][j] * factors[2][k]);
}

/** Spreads nodal weights onto one of the three displacements. */
function onAxis(weights: number[], axis: number): Float64Array {
  const row = new Float64Array(3 * weights.length);
  for (const [node, weight] of weights.entries()) row[3 * node + axis] = weight;
  return row;
}

/**
 * `nodes` index `points` as a 3 by 3 by 3 block, with the last axis changing fastest. `prestress` is the
 * static stress tensor T, in pascals. It stiffens by ½ ∇uᵢ·T∇uᵢ, the quadratic strain that the paper
 * drops in eq. A.3, without which tension would give a string no pitch.
 */
function solidElement(
  points: Vector[],
  nodes: number[],
  material: Material,
  prestress?: number[][],
): Element {
  const element = emptyElement(nodes, 3);
  const moduli = solidModuli(material);
  const places = new Matrix(nodes.map((node) => points[node]));
  for (const sample of BRICK) {
    const place = sample.map((index) => GAUSS_3[index][0]);
    const derivatives = new Matrix(AXES.map((axis) => shapeFunctions(place, axis)));
    const jacobian = derivatives.mmul(places);
    const volume = sample.reduce((product, index) => product * GAUSS_3[index][1], determinant(jacobian));
    if (!(volume > 0)) throw new InputError('one of its solid elements is flat or inside out');
    const gradients = inverse(jacobian).mmul(derivatives).to2DArray();
    const strains = STRAINS.map(([first, second]) => {
      const row = onAxis(gradients[second], first);
      for (const [node, weight] of gradients[first].entries()) row[3 * node + second] = weight;
      return row;
    });
    addEnergy(element.stiffness, volume, strains, moduli);
    for (const axis of AXES) {
      addProduct(element.mass, volume * material.kilogramsPerCubicMetre, onAxis(shapeFunctions(place), axis));
      if (prestress === undefined) continue;
      addEnergy(
        element.stiffness,
        volume,
        gradients.map((gradient) => onAxis(gradient, axis)),
        prestress,
      );
    }
  }
  return element;
}

export interface Block {
  /** From the origin along x, y and z. */
  metres: Vector;
  elementCounts: Vector;
  material: Material;
  prestress?: number[][];
  /** `shares` are the node's coordinates over the block's size. */
  isFixed(shares: Vector, axis: number): boolean;
}

/** A rectangular block of equal bricks. */
export function blockStructure({ metres, elementCounts, material, prestress, isFixed }: Block): Structure {
  const nodeCounts = elementCounts.map((count) => 2 * count + 1);
  const shares = triples(nodeCounts).map(
    (node) => AXES.map((axis) => node[axis] / (nodeCounts[axis] - 1)) as Vector,
  );
  const points = shares.map((share) => AXES.map((axis) => share[axis] * metres[axis]) as Vector);
  const bricks = triples(elementCounts).map(([x, y, z]) =>
    BRICK.map(([i, j, k]) => ((2 * x + i) * nodeCounts[1] + 2 * y + j) * nodeCounts[2] + 2 * z + k),
  );
  const first = solidElement(points, bricks[0], material, prestress);
  return {
    nodeCount: points.length,
    freedomsPerNode: 3,
    elements: bricks.map((nodes) => ({ ...first, nodes })),
    isFixed: (node, axis) => isFixed(shares[node], axis),
  };
}
