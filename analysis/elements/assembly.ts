// Joins elements of any kind into banded stiffness and mass matrices.
import { InputError } from '../../engine/input-error.js';
import { BandMatrix } from '../algebra/band-matrix.js';

/** Its matrices are square and stored by rows, with each node's freedoms together. */
export interface Element {
  nodes: number[];
  stiffness: Float64Array;
  mass: Float64Array;
}

export interface Structure {
  nodeCount: number;
  freedomsPerNode: number;
  elements: Element[];
  isFixed(node: number, freedom: number): boolean;
}

export interface Assembly {
  stiffness: BandMatrix;
  mass: BandMatrix;
  /** The row of each node's freedoms in turn, or -1 for one that is fixed. */
  rows: Int32Array;
}

/** 120 MB for each matrix. */
const MAX_BAND_ENTRIES = 15e6;

export function emptyElement(nodes: number[], freedomsPerNode: number): Element {
  const entries = (nodes.length * freedomsPerNode) ** 2;
  return { nodes, stiffness: new Float64Array(entries), mass: new Float64Array(entries) };
}

/** Adds scale * left * rightᵀ to an element's matrix. */
export function addProduct(matrix: Float64Array, scale: number, left: Float64Array, right = left): void {
  for (let row = 0; row < left.length; row++) {
    const factor = scale * left[row];
    if (factor === 0) continue;
    for (let column = 0; column < right.length; column++)
      matrix[row * right.length + column] += factor * right[column];
  }
}

/** Adds scale * Bᵀ D B, where each row of B gives one strain from the element's freedoms. */
export function addEnergy(
  matrix: Float64Array,
  scale: number,
  strains: Float64Array[],
  moduli: number[][],
): void {
  strains.forEach((strain, row) => {
    const stress = new Float64Array(strain.length);
    for (let other = 0; other < strains.length; other++) {
      for (let at = 0; at < stress.length; at++) stress[at] += moduli[row][other] * strains[other][at];
    }
    addProduct(matrix, scale, strain, stress);
  });
}

/** Cuthill and McKee (1969): numbering outwards from a far end keeps the band narrow. */
function nodeOrder({ nodeCount, elements }: Structure): Set<number> {
  const neighbours = Array.from({ length: nodeCount }, () => new Set<number>());
  for (const { nodes } of elements)
    for (const node of nodes) for (const other of nodes) neighbours[node].add(other);
  const outwardsFrom = (start: number): number[] => {
    const reached = new Set([start]);
    for (const node of reached) {
      const next = [...neighbours[node]].sort((a, b) => neighbours[a].size - neighbours[b].size);
      for (const other of next) reached.add(other);
    }
    return [...reached];
  };
  const order = new Set<number>();
  for (let node = 0; node < nodeCount; node++) {
    if (order.has(node) || neighbours[node].size === 0) continue;
    for (const reached of outwardsFrom(outwardsFrom(node).at(-1) as number)) order.add(reached);
  }
  return order;
}

export function assemble(structure: Structure): Assembly {
  const { nodeCount, freedomsPerNode, elements } = structure;
  const rows = new Int32Array(nodeCount * freedomsPerNode).fill(-1);
  let size = 0;
  for (const node of nodeOrder(structure)) {
    for (let freedom = 0; freedom < freedomsPerNode; freedom++) {
      if (!structure.isFixed(node, freedom)) rows[node * freedomsPerNode + freedom] = size++;
    }
  }
  const elementRows = elements.map(({ nodes }) =>
    nodes.flatMap((node) => [...rows.subarray(node * freedomsPerNode, (node + 1) * freedomsPerNode)]),
  );
  const reach = elementRows.reduce(
    (most, own) => Math.max(most, Math.max(...own) - Math.min(...own.filter((row) => row >= 0))),
    0,
  );
  if (size * (reach + 1) > MAX_BAND_ENTRIES) {
    throw new InputError(`it is too large to solve, with ${size} unknowns; use larger elements`);
  }
  const [stiffness, mass] = [new BandMatrix(size, reach), new BandMatrix(size, reach)];
  elements.forEach((element, index) => {
    const own = elementRows[index];
    for (let first = 0; first < own.length; first++) {
      for (let second = 0; second < own.length; second++) {
        if (own[first] < 0 || own[second] < own[first]) continue;
        const entry = own[first] * reach + own[second];
        stiffness.entries[entry] += element.stiffness[first * own.length + second];
        mass.entries[entry] += element.mass[first * own.length + second];
      }
    }
  });
  return { stiffness, mass, rows };
}
