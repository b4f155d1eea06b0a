// Cuts a frame's members into straight elements.

import { InputError } from '../../../engine/input-error.js';
import {
  type FramePlan,
  type MemberPlan,
  membersOf,
  type SectionPlan,
} from '../../../engine/plans/frame-plan.js';
import { materialConstants } from '../../../engine/plans/material-plan.js';
import type { BandMatrix } from '../../algebra/band-matrix.js';
import { assemble, type Element, emptyElement } from '../../elements/assembly.js';
import { type BeamElement, FREEDOMS } from './beam-element.js';

type Point = readonly [number, number];

export interface PlacedElement extends BeamElement {
  start: Point;
  widthMetres: number;
  thicknessMetres: number;
  /** How far the member's arc strays from this chord. */
  bulgeMetres: number;
}

export interface FrameMesh {
  nodes: Point[];
  elements: PlacedElement[];
  mass: BandMatrix;
}

const NODE_FREEDOMS = ['x', 'y', 'rotation'] as const;
const PER_NODE = NODE_FREEDOMS.length;

function sidesOf(section: SectionPlan): [number, number] {
  return 'diameterMetres' in section
    ? [section.diameterMetres, section.diameterMetres]
    : [section.widthMetres, section.thicknessMetres];
}

/** The point at a share of the way along a member. */
function pointOn(start: Point, end: Point, arcRadians: number, share: number): Point {
  const reach = arcRadians === 0 ? share : Math.sin((share * arcRadians) / 2) / Math.sin(arcRadians / 2);
  const turn = ((share - 1) * arcRadians) / 2;
  const [x, y] = [reach * (end[0] - start[0]), reach * (end[1] - start[1])];
  return [
    start[0] + x * Math.cos(turn) - y * Math.sin(turn),
    start[1] + x * Math.sin(turn) + y * Math.cos(turn),
  ];
}

/** Debeurre et al. (2023), eq. 24. It is the same in any axes. */
function inertiaOf(nodes: number[], kilograms: number, kilogramSquareMetres: number): Element {
  const element = emptyElement(nodes, PER_NODE);
  for (let row = 0; row < FREEDOMS; row++) {
    const whole = NODE_FREEDOMS[row % PER_NODE] === 'rotation' ? kilogramSquareMetres : kilograms;
    element.mass[row * FREEDOMS + row] = whole / 3;
    element.mass[row * FREEDOMS + ((row + PER_NODE) % FREEDOMS)] = whole / 6;
  }
  return element;
}

/** Appends the member's inner nodes to `nodes`. */
function cut(plan: FramePlan, member: MemberPlan, nodes: Point[]): [PlacedElement, Element][] {
  const { from, to, section = plan.section, endSection = section, elementCount = plan.elementCount } = member;
  const { alongPascals, shearPascals, kilogramsPerCubicMetre } = materialConstants(
    member.material ?? plan.material,
  );
  const arcRadians = (member.arcDegrees * Math.PI) / 180;
  const chain = Array.from({ length: elementCount + 1 }, (_, at) => {
    if (at === 0 || at === elementCount) return at === 0 ? from : to;
    return nodes.push(pointOn(nodes[from], nodes[to], arcRadians, at / elementCount)) - 1;
  });
  const [first, last] = [sidesOf(section), sidesOf(endSection)];
  const round = 'diameterMetres' in section;
  return chain.slice(1).map((node, at) => {
    const [start, end] = [nodes[chain[at]], nodes[node]];
    const lengthMetres = Math.hypot(end[0] - start[0], end[1] - start[1]);
    const [widthMetres, thicknessMetres] = first.map(
      (side, which) => side + ((last[which] - side) * (at + 0.5)) / elementCount,
    );
    const area = widthMetres * thicknessMetres * (round ? Math.PI / 4 : 1);
    const secondMoment = (area * thicknessMetres ** 2) / (round ? 16 : 12);
    const element: PlacedElement = {
      start,
      lengthMetres,
      widthMetres,
      thicknessMetres,
      bulgeMetres: (lengthMetres / 2) * Math.tan(Math.abs(arcRadians) / (4 * elementCount)),
      axis: [(end[0] - start[0]) / lengthMetres, (end[1] - start[1]) / lengthMetres],
      axialNewtons: alongPascals * area,
      shearNewtons: plan.shearFactor * shearPascals * area,
      bendingNewtonSquareMetres: alongPascals * secondMoment,
      rows: new Int32Array(FREEDOMS),
    };
    const perArea = kilogramsPerCubicMetre * lengthMetres;
    return [element, inertiaOf([chain[at], node], perArea * area, perArea * secondMoment)];
  });
}

export function meshFrame(plan: FramePlan): FrameMesh {
  const nodes: Point[] = [...plan.jointsMetres];
  const pieces = membersOf(plan).flatMap((member) => cut(plan, member, nodes));
  const weights = plan.masses.map(({ joint, kilograms, kilogramSquareMetres }) => {
    const weight = emptyElement([joint], PER_NODE);
    [kilograms, kilograms, kilogramSquareMetres].forEach((value, at) => {
      weight.mass[at * (PER_NODE + 1)] = value;
    });
    return weight;
  });
  const { mass, rows } = assemble({
    nodeCount: nodes.length,
    freedomsPerNode: PER_NODE,
    elements: [...pieces.map(([, inertia]) => inertia), ...weights],
    isFixed: (node, freedom) =>
      plan.supports.some(({ joint, holds }) => joint === node && holds.includes(NODE_FREEDOMS[freedom])),
  });
  if (mass.size === 0) throw new InputError('its supports leave nothing free to move; use more elements');
  for (const [element, inertia] of pieces) {
    element.rows.set(
      inertia.nodes.flatMap((node) => [...rows.subarray(node * PER_NODE, (node + 1) * PER_NODE)]),
    );
  }
  return { nodes, elements: pieces.map(([element]) => element), mass };
}
