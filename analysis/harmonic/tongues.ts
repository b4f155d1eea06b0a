// At an internal resonance a backbone turns into a tongue, along which another mode takes over. This follows
// the main curve past them: Debeurre et al. (2023), §5.
import { dot, plusScaled } from '../algebra/vectors.js';
import type { Path, PathOptions, PathPoint } from '../continuation/follow.js';
import { correct } from '../continuation/newton.js';
import { weightsAlong } from '../continuation/station.js';
import type { Balance } from './balance.js';
import type { LinearMode } from './linear-modes.js';
import { type Partner, partnersOf } from './measures.js';
import { trace } from './tracing.js';

/** A tongue begins where one other mode, at one overtone, has this share of the kinetic energy. */
const RESONANT_SHARE = 0.05;
/** A mode that is only dragged along gains its share as a lower power of the amplitude than this. */
const RESONANT_POWER = 8;
/** A mode this near an overtone resonates with it, however gently its share grows. */
const NEAR = 0.1;
/** Of the amplitude. */
const SHORTEST_JUMP = 0.004;
const LONGEST_JUMP = 0.5;
const MOST_LEGS = 60;

interface Course {
  balance: Balance;
  modes: readonly LinearMode[];
  /** The one that is followed, counted from 1. */
  mode: number;
  /** Weights that read its amplitude. */
  level: Float64Array;
  /** Whether a point lies beyond the curve's end. */
  beyond(point: Float64Array): boolean;
  options: PathOptions;
}

interface Leg {
  path: Path;
  /** The mode that resonates at its end. */
  partner?: Partner;
  /** Where the jump from its end came down. */
  landing?: Float64Array;
}

/** The name of the event that ended a path. */
export const endOf = (path: Path): string | undefined =>
  path.end === 'reached' ? path.events.at(-1)?.name : undefined;

const alike = (a: Partner, b: Partner): boolean => a.mode === b.mode && a.harmonic === b.harmonic;

/** A tangent's prediction from before a tongue to as far beyond it, corrected. It grows until it lands `clear`. */
function jump(
  { balance, level }: Course,
  legs: readonly Leg[],
  clear: (point: Float64Array) => boolean,
): Float64Array | undefined {
  const before = legs.flatMap(({ path }) => path.points).reverse();
  const foot = dot(level, before[0].point);
  for (let length = SHORTEST_JUMP; length < LONGEST_JUMP; length *= 1.7) {
    const from = before.find(
      ({ point, tangent }) => dot(level, point) < foot * (1 - length) && dot(level, tangent) > 0,
    );
    if (!from) return undefined;
    const along = (foot * (1 + length) - dot(level, from.point)) / dot(level, from.tangent);
    const landing = correct(balance, plusScaled(from.point, along, from.tangent), level, { holding: level });
    if (landing && clear(landing.point)) return landing.point;
  }
  return undefined;
}

/** Whether the partner's share grows as it does in a resonance. */
function resonates(
  { balance, modes, level }: Course,
  { point, tangent }: PathPoint,
  partner: Partner,
): boolean {
  const ahead = plusScaled(point, 1e-5, tangent);
  const later = partnersOf(balance, modes, ahead).find((one) => alike(one, partner)) as Partner;
  const rise = dot(level, ahead) / dot(level, point) - 1;
  const tuning = modes[partner.mode - 1].radiansPerSecond / (partner.harmonic * point[balance.size]);
  return later.share / partner.share - 1 > RESONANT_POWER * rise || Math.abs(tuning - 1) < NEAR;
}

/** A tongue too broad to jump is followed. */
export function followPastTongues(course: Course, start: Float64Array, jumps: boolean): Leg[] {
  const { balance, modes, mode, level, options } = course;
  /** Those that have been let grow. */
  const excused: Partner[] = [];
  const others = (point: Float64Array): Partner[] =>
    partnersOf(balance, modes, point).filter(
      (one) => one.harmonic > 1 && one.mode !== mode && !excused.some((other) => alike(one, other)),
    );
  const share = (point: Float64Array): number => others(point).at(0)?.share ?? 0;
  const targets = [
    ...(options.targets ?? []),
    { of: share, value: RESONANT_SHARE, name: 'share', stop: true },
  ];
  const legs: Leg[] = [];
  let [point, direction, following] = [start, level, !jumps];
  while (legs.length < MOST_LEGS) {
    // A narrow tongue can turn the curve back before its mode has much of the energy.
    const limits = following ? [] : [{ of: level, name: 'turn', stop: true }];
    const leg: Leg = { path: trace(balance, point, { ...options, direction, targets, limits }) };
    legs.push(leg);
    const end = endOf(leg.path);
    if (end !== 'share' && end !== 'turn') return legs;
    const foot = leg.path.points[leg.path.points.length - 1];
    const partner = others(end === 'share' ? foot.point : foot.tangent).at(0);
    if (partner && (end === 'turn' || resonates(course, foot, partner))) {
      leg.partner = partnersOf(balance, modes, foot.point).find((one) => alike(one, partner));
    }
    // A mode that is only dragged along may have a large share on both sides of the tongue.
    const before = partnersOf(balance, modes, foot.point);
    const clear = (landing: Float64Array): boolean =>
      others(landing).every((one) => {
        const dragged = !alike(one, partner as Partner) && before.find((other) => alike(one, other));
        return one.share < Math.max(RESONANT_SHARE / 2, dragged ? 3 * dragged.share : 0);
      });
    if (jumps && leg.partner) leg.landing = jump(course, legs, clear);
    if (leg.landing) excused.push(...others(leg.landing).filter((one) => one.share > RESONANT_SHARE));
    if (leg.landing && course.beyond(leg.landing)) return legs;
    if (!leg.landing && partner && end === 'share') excused.push(partner);
    following = !leg.landing && (following || end === 'turn' || leg.partner !== undefined);
    point = leg.landing ?? foot.point;
    direction = leg.landing ? level : weightsAlong(balance, foot.tangent);
  }
  legs[legs.length - 1].path.stopped = `The curve had not ended after ${MOST_LEGS} resonances.`;
  return legs;
}
