// Chooses the points of a load path that become rows, and examines the structure at each.
import { dot, largest } from '../algebra/vectors.js';
import { correct } from '../continuation/newton.js';
import type { PathEvent, PathPoint } from '../continuation/path.js';
import type { Problem } from '../continuation/problem.js';
import { weightsAlong } from '../continuation/station.js';
import { loadAt } from './extent.js';
import { isStable, modesAbout } from './loaded-modes.js';
import type { Loading } from './loading.js';

export interface State {
  /** Its place among the path's points. */
  index: number;
  /** The name of what happens there, or nothing. */
  event: string;
  /** Whether stability may change there. */
  critical: boolean;
  stable: boolean;
  multiple: number;
  load: number;
  deflectionMetres: number;
  turnRadians?: number;
  hertz: number[];
  /** Of a bent part's trapped mode, or NaN where it has none. */
  singingHertz?: number;
}

/** As a share of the stretch that would buckle it. Events are exact in any case. */
const MOST_STRETCH_ERROR = 1e-4;

const eventAt = (point: PathPoint): Partial<PathEvent> => point;
const isCritical = (point: PathPoint): boolean =>
  eventAt(point).kind === 'limit' || eventAt(point).kind === 'bifurcation';

/** About `count` points, evenly spread along the curve as it is drawn, with every event and a point between any two. */
export function chosenIndices(loading: Loading, points: PathPoint[], count: number): number[] {
  const [xs, ys] = [loading.deflection, loading.load].map((reading) => {
    const values = points.map(({ point }) => dot(reading, point));
    const span = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    return values.map((value) => value / (span || 1));
  });
  const lengths = [0];
  for (let at = 1; at < points.length; at++) {
    lengths.push(lengths[at - 1] + Math.hypot(xs[at] - xs[at - 1], ys[at] - ys[at - 1]));
  }
  const last = points.length - 1;
  const marks = points.flatMap((point, at) => (at === 0 || at === last || eventAt(point).kind ? [at] : []));
  const chosen = new Set(marks);
  marks.slice(1).forEach((to, section) => {
    const from = marks[section];
    const length = lengths[to] - lengths[from];
    const least = isCritical(points[from]) || isCritical(points[to]) ? 2 : 1;
    const pieces = Math.max(Math.round((count * length) / lengths[last]) || 0, least);
    for (let piece = 1, at = from + 1; piece < pieces && at < to; piece++) {
      while (at < to - 1 && lengths[at] < lengths[from] + (piece * length) / pieces) at++;
      chosen.add(at);
    }
  });
  return [...chosen].sort((a, b) => a - b);
}

interface Examined {
  loading: Loading;
  problem: Problem;
  points: PathPoint[];
  tolerance: number;
  modeCount: number;
  /** The lowest mode without load. */
  restHertz: number;
  singer?(displacement: Float64Array): number;
}

export function stateAt(examined: Examined, index: number): State {
  const { loading, problem, points, tolerance, modeCount, restHertz, singer } = examined;
  const { model } = loading;
  const { kind, name = '' } = eventAt(points[index]);
  let { point } = points[index];
  // Far bent, a thin sheet's pitch feels an error of stretch that its deflection does not show.
  const bent = largest(model.scales.map((scale, row) => point[row] / scale));
  if (kind === undefined && tolerance * bent ** 2 > MOST_STRETCH_ERROR) {
    const rising = weightsAlong(problem, points[index].tangent);
    point = correct(problem, point, rising, { holding: rising })?.point ?? point;
  }
  const displacement = point.subarray(0, model.size);
  const critical = isCritical(points[index]);
  const modes = modeCount > 0 ? modesAbout(model, displacement, modeCount, restHertz) : [];
  const stable = !critical && (modeCount > 0 ? modes[0].hertz > 0 : isStable(model, displacement));
  return {
    index,
    event: kind === 'bifurcation' ? 'branch point' : name,
    critical,
    stable,
    multiple: point[model.size],
    load: loadAt(loading, point),
    deflectionMetres: dot(loading.deflection, point),
    turnRadians: loading.turn && dot(loading.turn, point),
    hertz: modes.map(({ hertz }) => hertz),
    singingHertz: singer && (stable ? singer(displacement) : Number.NaN),
  };
}

/** Whether the path is stable just after each point, going by the nearest state that no critical one cuts off. */
export function stabilityAlong(states: State[]): boolean[] {
  return states.slice(1).flatMap((to, section) => {
    const from = states[section];
    return Array.from({ length: to.index - from.index }, (_, offset) => {
      const early = to.critical || (!from.critical && 2 * offset < to.index - from.index);
      return (early ? from : to).stable;
    });
  });
}
