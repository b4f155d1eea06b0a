// What each kind of edge holds.

import type { EdgePlan, InPlanePlan } from '../../../engine/plans/plan-fields.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import { addScaled, dot, norm, scaled } from '../../algebra/vectors.js';
import type { Point } from '../../elements/polygon.js';

export interface Holding {
  deflection: boolean;
  /** The slope across the edge. */
  slope: boolean;
  /** Motion in the plane, across the edge and along it. */
  across: boolean;
  along: boolean;
}

export function holdingOf(edge: EdgePlan, inPlane: InPlanePlan): Holding {
  const deflection = edge === 'clamped' || edge === 'supported';
  const along = deflection && inPlane === 'immovable';
  const mirror = edge === 'symmetry';
  return { deflection, slope: edge === 'clamped' || mirror, across: along || mirror, along };
}

/** In the order of a rectangle's corners. */
const SIDE_NAMES = ['bottom', 'right', 'top', 'left'] as const;
type SideName = (typeof SIDE_NAMES)[number];

function ofSide<Value extends string>(given: Value | Value[] | Record<SideName, Value>, side: number): Value {
  if (typeof given === 'string') return given;
  return Array.isArray(given) ? given[side] : given[SIDE_NAMES[side]];
}

/** Of the side from one corner of the outline to the next. */
export function sideHolding({ edges, inPlane }: PlatePlan, side: number): Holding {
  return holdingOf(ofSide<EdgePlan>(edges, side), ofSide<InPlanePlan>(inPlane, side));
}

/** Keeps one place from moving in one direction of the plane. */
interface Pin {
  place: Point;
  direction: Point;
}

const LEAST_NEW_SHARE = 1e-6;

/**
 * The fewest spare pins that keep a plate from sliding and spinning in its plane. They carry no force, since
 * stretching pulls on nothing outside the plate.
 */
export function pinsAgainstDrift<Spare extends Pin>(
  held: Pin[],
  spare: Spare[],
  spanMetres: number,
): Spare[] {
  const [originX, originY] = spare[0]?.place ?? [0, 0];
  const stopped: Float64Array[] = [];
  const unstopped = ({ place: [x, y], direction: [alongX, alongY] }: Pin): Float64Array => {
    const turning = ((x - originX) * alongY - (y - originY) * alongX) / spanMetres;
    const motion = Float64Array.of(alongX, alongY, turning);
    for (const known of stopped) addScaled(motion, -dot(known, motion), known);
    return motion;
  };
  const takeBest = <Kind extends Pin>(pins: Kind[]): Kind[] => {
    const taken: Kind[] = [];
    while (stopped.length < 3 && pins.length > 0) {
      const shares = pins.map((pin) => norm(unstopped(pin)));
      const best = shares.reduce((most, share, at) => (share > shares[most] ? at : most), 0);
      if (shares[best] < LEAST_NEW_SHARE) break;
      stopped.push(scaled(unstopped(pins[best]), 1 / shares[best]));
      taken.push(pins[best]);
    }
    return taken;
  };
  takeBest(held);
  return takeBest(spare);
}
