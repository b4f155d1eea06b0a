// The height of a plate's unstressed shape.

import { InputError } from '../../../engine/input-error.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import type { RisePlan } from '../../../engine/plans/rise-plan.js';
import { isCurved, outlineCorners } from '../../elements/outline.js';
import { distance, type Point, sidesOf, turned } from '../../elements/polygon.js';
import { sideHolding } from './holding.js';

export type Height = (place: Point) => number;

const LEVEL_SLOPE = 1e-4;

/** From 1 down to 0 as the share runs from 0 to 1, level at both. */
function fade(share: number): number {
  return (1 + Math.cos(Math.PI * Math.min(Math.max(share, 0), 1))) / 2;
}

function furthest({ outline }: PlatePlan, from: Point): number {
  if (outline.shape === 'disc') return distance(from, outline.centreMetres) + outline.radiusMetres;
  return Math.max(...outlineCorners(outline, 0).map((corner) => distance(from, corner)));
}

function heightOfOne(plan: PlatePlan, rise: RisePlan): Height {
  const centre = rise.centreMetres;
  switch (rise.shape) {
    case 'dome': {
      const { radiusMetres: foot = Number.POSITIVE_INFINITY } = rise;
      const radius = rise.radiusMetres ?? furthest(plan, centre);
      return (place) => rise.heightMetres * (1 - (Math.min(distance(place, centre), foot) / radius) ** 2);
    }
    case 'plateau':
      return (place) =>
        rise.heightMetres * fade((distance(place, centre) - rise.radiusMetres) / rise.shoulderMetres);
    case 'dent':
      return (place) => rise.heightMetres * fade(distance(place, centre) / rise.radiusMetres);
    case 'cylinder':
      return ([x, y]) =>
        -(turned([x - centre[0], y - centre[1]], (-rise.axisDegrees * Math.PI) / 180)[1] ** 2) /
        (2 * rise.radiusMetres);
  }
}

export function heightOf(plan: PlatePlan): Height {
  const heights = plan.rise.map((rise) => heightOfOne(plan, rise));
  return (place) => heights.reduce((sum, height) => sum + height(place), 0);
}

/** Whether its curvature is the same all over. */
export function isEven({ shape, radiusMetres }: RisePlan): boolean {
  return shape === 'cylinder' || radiusMetres === undefined;
}

/** A dome left at the middle of a quarter plate would be mirrored into a shape with creases. */
export function refuseSlopingMirrors(plan: PlatePlan): void {
  if (isCurved(plan.outline)) return;
  const height = heightOf({ ...plan, rise: plan.rise.filter(isEven) });
  for (const [side, [from, to]] of sidesOf(outlineCorners(plan.outline, 0)).entries()) {
    const { slope, deflection } = sideHolding(plan, side);
    if (deflection || !slope) continue;
    const [acrossX, acrossY] = [from[1] - to[1], to[0] - from[0]];
    const drops = [from, to].map(
      ([x, y]) => height([x + acrossX, y + acrossY]) - height([x - acrossX, y - acrossY]),
    );
    if (drops.some((drop) => Math.abs(drop) > 2 * LEVEL_SLOPE * distance(from, to))) {
      throw new InputError(
        `its rise is not level across the "symmetry" edge from [${from.join(', ')}] to [${to.join(', ')}]; ` +
          'put the rise’s "centreMetres" on that edge',
      );
    }
  }
}

/** The motion in the plane that goes with a deflection of one thickness. */
export function shiftMetres(plan: PlatePlan, places: Point[], spanMetres: number): number {
  const heights = places.map(heightOf(plan));
  const rise = Math.max(...heights) - Math.min(...heights);
  return (2 * plan.thicknessMetres * (plan.thicknessMetres + rise)) / spanMetres;
}
