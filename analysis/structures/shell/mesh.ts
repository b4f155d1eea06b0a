// Nodes, their supports and the numbering of the unknowns.

import { InputError } from '../../../engine/input-error.js';
import { hasPole, isClosed, type ShellEdge, type ShellPlan } from '../../../engine/plans/shell-plan.js';
import { bubblesFor, NODE_PLACES } from './interpolation.js';
import { AXES, complement, cross, distance, type Vector } from './space.js';
import { normalAt, outwardAt, type Shares, type Surface, type SurfacePoint, surfaceOf } from './surface.js';

/** One unknown: how far a vector has changed in one direction. */
export interface Freedom {
  row: number;
  direction: Vector;
}

export interface Node {
  position: Vector;
  normal: Vector;
  /** Of the middle surface, in metres. */
  moves: Freedom[];
  /** Of the director, which starts as the unit normal. */
  tilts: Freedom[];
  /** The row of the angle through which it has turned about each edge that takes a moment or a turn. */
  angles: Map<ShellEdge, number>;
}

/** One element's nodes, in the order of `NODE_PLACES`, and their shape functions' bubbles. */
export interface Patch {
  nodes: Node[];
  bubbles: number[];
}

export interface EdgeNode {
  node: Node;
  outward: Vector;
  /** Of a load that is spread evenly over the edge. */
  share: number;
}

export interface Mesh {
  surface: Surface;
  size: number;
  counts: readonly [along: number, across: number];
  nodes: Node[];
  /** With "across" changing fastest. */
  elements: Patch[];
  edge(name: ShellEdge): EdgeNode[];
}

const EDGES: ShellEdge[] = ['start', 'end', 'firstSide', 'secondSide'];
const USUAL_ELEMENTS = 48;
/** A parabola through three nodes follows an arc of this angle to a part in a thousand. */
const WIDEST_ELEMENT_RADIANS = Math.PI / 4;

function elementCounts(plan: ShellPlan, { metres, radians }: Surface): [number, number] {
  const usual = (way: number, other?: number): number => {
    const square = Math.sqrt((USUAL_ELEMENTS * metres[way]) / metres[1 - way]);
    const count = Math.min(square, USUAL_ELEMENTS / 2, other ? (4 * USUAL_ELEMENTS) / other : Infinity);
    // An even count puts a corner node in the middle.
    return 2 * Math.max(Math.round(count / 2), Math.ceil(radians[way] / WIDEST_ELEMENT_RADIANS / 2), 1);
  };
  const { elementsAlong, elementsAcross } = plan;
  return [elementsAlong ?? usual(0, elementsAcross), elementsAcross ?? usual(1, elementsAlong)];
}

/** The directions in which an edge holds a node's position and its director. */
function heldBy(plan: ShellPlan, edge: ShellEdge, point: SurfacePoint): [Vector[], Vector[]] {
  const normal = normalAt(point);
  const outward = outwardAt(point, edge);
  const tangent = cross(normal, outward);
  // A clamp lets the thickness change, as the rest of the shell does.
  const held: Record<ShellPlan['edges'][ShellEdge], [readonly Vector[], Vector[]]> = {
    free: [[], []],
    clamped: [AXES, [outward, tangent]],
    hinged: [AXES, []],
    sliding: [[normal], []],
    symmetry: [[outward], [outward]],
  };
  const [moves, tilts] = held[plan.edges[edge]];
  const shifts = plan.loads.flatMap((load) =>
    load.type === 'shift' && load.edge === edge ? [load.metres] : [],
  );
  return [
    complement([...complement(moves), ...shifts]),
    turns(plan, edge) ? tilts.filter((tilt) => tilt !== outward) : tilts,
  ];
}

function turns({ loads }: ShellPlan, edge: ShellEdge): boolean {
  return loads.some((load) => (load.type === 'turn' || load.type === 'moment') && load.edge === edge);
}

export function meshOf(plan: ShellPlan): Mesh {
  const surface = surfaceOf(plan);
  const counts = elementCounts(plan, surface);
  counts.forEach((count, way) => {
    const least = Math.ceil(surface.radians[way] / (2 * WIDEST_ELEMENT_RADIANS) - 1e-9);
    if (count >= least) return;
    throw new InputError(
      `"elements${way === 0 ? 'Along' : 'Across'}" must be at least ${least}, to follow its curve`,
    );
  });
  const [lastAlong, lastAcross] = counts.map((count) => 2 * count);
  const [closed, pole] = [isClosed(plan), hasPole(plan)];
  const pointAt = ([i, j]: Shares): SurfacePoint => surface.at([i / lastAlong, j / lastAcross]);
  const stations = (edge: ShellEdge): Shares[] =>
    edge === 'start' || edge === 'end'
      ? Array.from({ length: lastAcross + 1 }, (_, j) => [edge === 'end' ? lastAlong : 0, j])
      : Array.from({ length: lastAlong + 1 }, (_, i) => [i, edge === 'secondSide' ? lastAcross : 0]);

  // Numbering the short way first keeps the matrices narrow.
  const alongFirst = lastAlong < lastAcross && !closed && !pole;
  const byKey = new Map<number, Node>();
  const nodeAt = ([i, j]: Shares): Node => {
    const across = pole && i === 0 ? 0 : closed ? j % lastAcross : j;
    const key = alongFirst ? across * (lastAlong + 1) + i : i * (lastAcross + 1) + across;
    const point = pointAt([i, across]);
    const fresh = { position: point.position, normal: normalAt(point), moves: [], tilts: [] };
    const node = byKey.get(key) ?? { ...fresh, angles: new Map() };
    byKey.set(key, node);
    return node;
  };
  const elements = Array.from({ length: counts[0] * counts[1] }, (_, index) => {
    const [i, j] = [2 * Math.floor(index / counts[1]) + 1, 2 * (index % counts[1]) + 1];
    const nodes = NODE_PLACES.map(([first, second]) => nodeAt([i + first, j + second]));
    const positions = nodes.map(({ position }) => position);
    return { nodes, bubbles: bubblesFor(positions, pointAt([i, j])) };
  });
  const nodes = [...byKey].sort(([a], [b]) => a - b).map(([, node]) => node);

  const holds = new Map(nodes.map((node): [Node, [Vector[], Vector[]]] => [node, [[], []]]));
  for (const edge of EDGES) {
    for (const station of stations(edge)) {
      const node = nodeAt(station);
      heldBy(plan, edge, pointAt(station)).forEach(
        (held, kind) => void holds.get(node)?.[kind].push(...held),
      );
      if (turns(plan, edge)) node.angles.set(edge, 0);
    }
  }
  for (const { along, across, axes } of plan.pins) {
    const { position } = surface.at([along, across]);
    const nearest = nodes.reduce((best, node) =>
      distance(node.position, position) < distance(best.position, position) ? node : best,
    );
    holds.get(nearest)?.[0].push(...axes.map((axis) => AXES['xyz'.indexOf(axis)]));
  }
  let size = 0;
  for (const [node, [moves, tilts]] of holds) {
    node.moves = complement(moves).map((direction) => ({ row: size++, direction }));
    node.tilts = complement(tilts).map((direction) => ({ row: size++, direction }));
    for (const edge of node.angles.keys()) node.angles.set(edge, size++);
  }

  // Every edge's nodes are evenly spaced, so an even load goes by Simpson's weights.
  const edge = (name: ShellEdge): EdgeNode[] =>
    stations(name).map((station, index, { length }) => ({
      node: nodeAt(station),
      outward: outwardAt(pointAt(station), name),
      share: (index === 0 || index === length - 1 ? 1 : 2 + 2 * (index % 2)) / (3 * (length - 1)),
    }));
  return { surface, size, counts, nodes, elements, edge };
}
