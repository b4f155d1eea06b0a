// A plane channel of height 1 that opens at x = 0, on both sides alike, to a height of 2.
import { type FlowElement, flowElement } from './element.js';

export interface ChannelPlan {
  inletLength: number;
  outletLength: number;
  inletColumns: number;
  outletColumns: number;
  /** Rows of elements across each step. The inlet has twice as many. */
  stepRows: number;
}

export interface FlowMesh {
  size: number;
  elements: {
    element: FlowElement;
    /** For each of the element's freedoms: its unknown, or -1 where the velocity is given. */
    unknowns: number[];
    /** There, the velocity for a Reynolds number of 1. */
    given: number[];
  }[];
}

/** The flow changes fastest at the corner, so lengths grow away from it by this power. */
const GRADING = 1.8;

export function expansionMesh(plan: ChannelPlan): FlowMesh {
  const { inletColumns, outletColumns, stepRows } = plan;
  const rows = 4 * stepRows;
  const xAt = (column: number): number =>
    column < 0
      ? -plan.inletLength * (-column / inletColumns) ** GRADING
      : plan.outletLength * (column / outletColumns) ** GRADING;
  // Nodes count in half elements, from the corner's plane and from the centre line.
  const numbers = new Map<string, number>();
  for (let along = 1 - 2 * inletColumns; along <= 2 * outletColumns; along++) {
    const wall = along > 0 ? rows : rows / 2;
    for (let across = 1 - wall; across < wall; across++) numbers.set(`${along} ${across}`, 2 * numbers.size);
  }
  const elements: FlowMesh['elements'] = [];
  for (let column = -inletColumns; column < outletColumns; column++) {
    const element = flowElement(xAt(column + 1) - xAt(column), 2 / rows);
    const half = column < 0 ? stepRows : 2 * stepRows;
    for (let row = -half; row < half; row++) {
      const nodes = [0, 1, 2].flatMap((along) =>
        [0, 1, 2].map((across) => [2 * column + along, 2 * row + across]),
      );
      const firsts = nodes.map((node) => numbers.get(node.join(' ')));
      const inflow = nodes.map(([along, across]) =>
        along === -2 * inletColumns ? 1 - ((2 * across) / rows) ** 2 : 0,
      );
      elements.push({
        element,
        unknowns: [0, 1].flatMap((axis) => firsts.map((first) => (first === undefined ? -1 : first + axis))),
        given: [...inflow, ...inflow.map(() => 0)],
      });
    }
  }
  return { size: 2 * numbers.size, elements };
}
