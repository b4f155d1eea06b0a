// The Q9/3 element on a rectangle: biquadratic velocity, and a linear pressure of its own that a penalty
// eliminates (Cadou, Potier-Ferry and Cochelin 2006, §3.1). Nodes and Gauss points run along y first.
import { GAUSS_3 } from '../../elements/quadrature.js';

export const NODES = 9;
/** Over the viscosity. The flow leaks by its inverse, and the equations lose as many digits. */
const PENALTY = 1e6;

export interface GaussPoint {
  weight: number;
  /** Each node's shape function, and its slopes along x and y. */
  shapes: Float64Array;
  slopes: [Float64Array, Float64Array];
}

export interface FlowElement {
  points: GaussPoint[];
  /** Viscosity of 1 and the penalty, by rows, for the x velocities and then the y velocities. */
  stokes: Float64Array[];
}

const quadratics = (at: number): number[] => [(1 - at) * (1 - 2 * at), 4 * at * (1 - at), at * (2 * at - 1)];
const quadraticSlopes = (at: number, side: number): number[] =>
  [4 * at - 3, 4 - 8 * at, 4 * at - 1].map((slope) => slope / side);
const outer = (along: number[], across: number[]): Float64Array =>
  Float64Array.from(along.flatMap((first) => across.map((second) => first * second)));

export function flowElement(length: number, height: number): FlowElement {
  const places = GAUSS_3.flatMap(([x, xWeight]) => GAUSS_3.map(([y, yWeight]) => [x, y, xWeight * yWeight]));
  const points = places.map(
    ([x, y, share]): GaussPoint => ({
      weight: share * length * height,
      shapes: outer(quadratics(x), quadratics(y)),
      slopes: [
        outer(quadraticSlopes(x, length), quadratics(y)),
        outer(quadratics(x), quadraticSlopes(y, height)),
      ],
    }),
  );
  const integral = (term: (point: GaussPoint, index: number) => number): number =>
    points.reduce((sum, point, index) => sum + point.weight * term(point, index), 0);
  // Orthonormal pressures, so that their mass matrix drops out.
  const pressures = places.map(([x, y]) =>
    [1, Math.sqrt(3) * (2 * x - 1), Math.sqrt(3) * (2 * y - 1)].map(
      (value) => value / Math.sqrt(length * height),
    ),
  );
  const freedoms = Array.from({ length: 2 * NODES }, (_, index) => ({
    axis: Math.floor(index / NODES),
    node: index % NODES,
  }));
  const divergences = freedoms.map(({ axis, node }) =>
    [0, 1, 2].map((term) => integral(({ slopes }, index) => pressures[index][term] * slopes[axis][node])),
  );
  const stokes = freedoms.map((one, row) =>
    Float64Array.from(freedoms, (other, column) => {
      const penalty = divergences[row].reduce(
        (sum, value, term) => sum + value * divergences[column][term],
        0,
      );
      const shear = integral(
        ({ slopes: [x, y] }) => x[one.node] * x[other.node] + y[one.node] * y[other.node],
      );
      return PENALTY * penalty + (one.axis === other.axis ? shear : 0);
    }),
  );
  return { points, stokes };
}
