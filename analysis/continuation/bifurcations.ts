import { findRoot } from '../algebra/brent.js';
import { addScaled, dot, joined, patternless } from '../algebra/vectors.js';
import { type Bracket, brackets, divisions } from './crossings.js';
import { cubicBetween } from './curves.js';
import type { Curve, Spot } from './path.js';
import type { Problem } from './problem.js';
import { distance, lengthOf, Station, unit, weightsAlong } from './station.js';
import type { Located, Stretch } from './stretch.js';

const DIVISIONS = 3;
const PRECISION = 1e-9;
/** Each narrowing makes a cubic a hundred times truer or more. */
const NARROWINGS = 3;
const MARGIN = 0.1;

/**
 * The determinant of the Jacobian closed by the tangent changes sign at a bifurcation and not at a fold
 * (Rheinboldt and Burkardt 1983, 3.4-3.5). The stiffness against a fixed load makes that sign continuous.
 */
function probe(
  problem: Problem,
  { point, tangent }: Spot,
  known?: Station,
): { stiffness: number; mode: Float64Array } {
  const row = weightsAlong(problem, tangent);
  const factors = (known ?? new Station(problem, point, row)).closedBy(row);
  const mode = factors.solve(joined(patternless(problem.size), 0));
  return { stiffness: factors.sign / lengthOf(problem, mode), mode };
}

const spotOn = (problem: Problem, curve: Curve, a: number): Spot => ({
  point: curve.at(a),
  tangent: unit(problem, curve.slope(a)),
});

/** Newton's method cannot tell the paths apart near their crossing, so it is closed in on by cubics from outside. */
function narrow(stretch: Stretch, [from, to]: Bracket): Spot & { along: number } {
  const { problem } = stretch;
  let ends = [stretch.at(from), stretch.at(to)];
  for (let pass = 0; ; pass++) {
    const cubic = cubicBetween(ends[0], ends[1], distance(problem, ends[0].point, ends[1].point));
    const stiffness = (share: number): number =>
      probe(problem, spotOn(problem, cubic, share * cubic.length)).stiffness;
    const share = findRoot(stiffness, 0, 1, pass < NARROWINGS ? 1e-3 : PRECISION);
    const found = { ...spotOn(problem, cubic, share * cubic.length), along: from + share * (to - from) };
    const shares = [share - MARGIN, share + MARGIN];
    if (pass === NARROWINGS) return found;
    const [before, after] = shares.map((one) => stretch.settle(spotOn(problem, cubic, one * cubic.length)));
    if (!before || !after || probe(problem, before).stiffness * probe(problem, after).stiffness > 0)
      return found;
    ends = [before, after];
    [from, to] = shares.map((one) => from + one * (to - from));
  }
}

/** `ends` are the step's two stations, whose factors are used again. */
export function findBifurcations(stretch: Stretch, ends: readonly Station[]): Located[] {
  const { problem, step } = stretch;
  const known = new Map<number, ReturnType<typeof probe>>();
  const probeAt = (a: number): ReturnType<typeof probe> => {
    const spot = stretch.at(a);
    const station = ends.find(({ point }) => point === spot.point);
    const result = known.get(a) ?? probe(problem, spot, station);
    known.set(a, result);
    return result;
  };
  const stiffness = (a: number): number => probeAt(a).stiffness;
  return brackets(divisions(step.length, DIVISIONS), stiffness).flatMap((bracket) => {
    const along = stretch.faithful ? findRoot(stiffness, ...bracket, PRECISION * step.length) : undefined;
    const found = along === undefined ? narrow(stretch, bracket) : { ...stretch.at(along), along };
    const { mode } = along === undefined ? probe(problem, found) : probeAt(along);
    // A fold hit exactly has no sign either, but is not soft.
    if (lengthOf(problem, mode) < 2 * Math.min(...bracket.map((a) => lengthOf(problem, probeAt(a).mode))))
      return [];
    addScaled(mode, -dot(weightsAlong(problem, found.tangent), mode), found.tangent);
    return [
      { ...found, along: Math.min(Math.max(found.along, bracket[0]), bracket[1]), mode: unit(problem, mode) },
    ];
  });
}
