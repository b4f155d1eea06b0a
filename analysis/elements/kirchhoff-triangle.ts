// The discrete Kirchhoff triangle (Batoz, Bathe and Ho 1980). Each corner has a deflection w and its
// slopes along x and y. A function here gives rows of weights on those nine freedoms.
import type { Corners } from './mesh.js';
import { distance, signedArea } from './polygon.js';
import type { Shares } from './quadrature.js';

export const PLATE_FREEDOMS = 3;
const SIDES = [
  [0, 1],
  [1, 2],
  [2, 0],
];

function emptyRow(): Float64Array {
  return new Float64Array(3 * PLATE_FREEDOMS);
}

/** A cubic that matches the corners and holds every quadratic. The element itself defines w only on its sides. */
export function deflectionAt(corners: Corners, shares: Shares): Float64Array {
  const row = emptyRow();
  const bubble = shares[0] * shares[1] * shares[2];
  for (let own = 0; own < 3; own++) {
    row[3 * own] = shares[own] ** 3 - bubble;
    for (const other of [(own + 1) % 3, (own + 2) % 3]) {
      const weight = 3 * shares[own] ** 2 * shares[other] + 1.5 * bubble;
      row[3 * own] += weight;
      for (const axis of [0, 1])
        row[3 * own + 1 + axis] += (weight * (corners[other][axis] - corners[own][axis])) / 3;
    }
  }
  return row;
}

/** The derivative along `direction` of the slope along `axis`. The slopes are quadratic, and continuous between elements. */
function slopeDerivative(corners: Corners, shares: Shares, axis: number, direction: number): Float64Array {
  const twiceArea = 2 * signedArea(...corners);
  const gradients = corners.map((_, own) => {
    const [next, last] = [corners[(own + 1) % 3], corners[(own + 2) % 3]];
    return (direction === 0 ? next[1] - last[1] : last[0] - next[0]) / twiceArea;
  });
  const row = emptyRow();
  for (const [from, to] of SIDES) {
    row[3 * from + 1 + axis] += (4 * shares[from] - 1) * gradients[from];
    // Halfway along a side, the slope along it is that of a cubic and the slope across it is the ends' mean.
    const middle = 4 * (shares[from] * gradients[to] + shares[to] * gradients[from]);
    const length = distance(corners[from], corners[to]);
    const tangent = [0, 1].map((along) => (corners[to][along] - corners[from][along]) / length);
    row[3 * to] += (middle * 1.5 * tangent[axis]) / length;
    row[3 * from] -= (middle * 1.5 * tangent[axis]) / length;
    for (const other of [0, 1]) {
      const weight = middle * ((other === axis ? 0.5 : 0) - 0.75 * tangent[axis] * tangent[other]);
      row[3 * from + 1 + other] += weight;
      row[3 * to + 1 + other] += weight;
    }
  }
  return row;
}

/** w_xx, w_yy and 2 w_xy. */
export function curvaturesAt(corners: Corners, shares: Shares): Float64Array[] {
  const crossed = slopeDerivative(corners, shares, 1, 0);
  return [
    slopeDerivative(corners, shares, 0, 0),
    slopeDerivative(corners, shares, 1, 1),
    slopeDerivative(corners, shares, 0, 1).map((weight, freedom) => weight + crossed[freedom]),
  ];
}
