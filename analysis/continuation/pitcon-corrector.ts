import { joined, largest, plusScaled } from '../algebra/vectors.js';
import type { Settings } from './path.js';
import type { Problem } from './problem.js';
import { Station } from './station.js';

/** Equation numbers are those of Rheinboldt and Burkardt (1983). */
interface Convergence {
  point: Float64Array;
  /** How much further from the path the prediction could have been, for the ideal number of iterations. */
  room: number;
}

const GROWTH = 1.05;
const IDEAL_FROZEN_ITERATIONS = 10;

/** Table I, by iterations: above each ratio of the last change to the whole, the room is a + b ln(ratio). */
const NEWTON_ROOM: Record<number, [above: number, a: number, b: number][]> = {
  2: [
    [0.8735115, 1, 0],
    [0.1531947, 0.9043128, -0.7075675],
    [0.03191815, -4.667383, -3.677482],
    [0, 8, 0],
  ],
  3: [
    [0.4677788, 1, 0],
    [0.6970123e-3, 0.8516099, -0.1953119],
    [0.1980863e-5, -4.830636, -0.9770528],
    [0, 8, 0],
  ],
  4: [[0, 1, 0]],
  5: [[0.3339946e-10, 1.040061, 0.03793395]],
  6: [[0.1122789e-8, 1.042177, 0.04450706]],
};

function roomAfter(iterations: number, ratio: number, frozen: boolean): number {
  if (iterations < 2) return 8;
  const [, a, b] = NEWTON_ROOM[iterations]?.find(([above]) => ratio >= above) ?? [0, 0, 0];
  const room = frozen
    ? ratio ** ((iterations - IDEAL_FROZEN_ITERATIONS) / (iterations - 1))
    : a + b * Math.log(Math.max(ratio, Number.MIN_VALUE));
  return Math.min(Math.max(room, 0.125), 8);
}

/**
 * Newton's method with one unknown held (3.7), and the rules that give up (3.8) or accept (3.10, 3.11). Those
 * on the residual apply only when it has a tolerance, since its entries may be in any units.
 */
export function correctHolding(
  problem: Problem,
  guess: Float64Array,
  holding: Float64Array,
  { tolerance, residualTolerance, frozenJacobian = false }: Settings,
): Convergence | undefined {
  const sizeOf = (vector: Float64Array): number =>
    largest(vector.map((x, index) => x / problem.scales[index]));
  let factors = new Station(problem, guess, holding).closedBy(holding);
  let point = guess;
  let residual = problem.residual(point);
  let lastChange = Number.POSITIVE_INFINITY;
  for (let iterations = 1; iterations <= (frozenJacobian ? 20 : 10); iterations++) {
    if (iterations > 1 && !frozenJacobian) factors = new Station(problem, point, holding).closedBy(holding);
    const lastMisfit = largest(residual);
    const move = factors.solve(joined(residual, 0));
    point = plusScaled(point, -1, move);
    residual = problem.residual(point);
    const [change, misfit] = [sizeOf(move), largest(residual)];
    if (!Number.isFinite(change + misfit)) return undefined;
    const allowed = tolerance * (1 + sizeOf(point));
    const accepted =
      residualTolerance === undefined
        ? change <= allowed
        : (misfit <= residualTolerance && change <= allowed) ||
          misfit <= 8 * Number.EPSILON ||
          (misfit + lastMisfit <= residualTolerance && change <= 8 * allowed) ||
          (misfit <= 8 * residualTolerance && change + lastChange <= allowed);
    if (accepted) {
      return {
        point,
        room: roomAfter(iterations, change / sizeOf(plusScaled(point, -1, guess)), frozenJacobian),
      };
    }
    if (residualTolerance !== undefined && misfit >= (iterations === 1 ? 2 : GROWTH) * lastMisfit)
      return undefined;
    if (change >= GROWTH * lastChange) return undefined;
    lastChange = change;
  }
  return undefined;
}
