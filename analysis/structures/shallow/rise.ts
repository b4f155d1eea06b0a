// The height of a plate's unstressed shape.
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import type { RisePlan } from '../../../engine/plans/rise-plan.js';
import { outlineCorners } from '../../elements/outline.js';
import { distance, type Point, turned } from '../../elements/polygon.js';

export type Height = (place: Point) => number;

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

/** Whether the curvature is the same all over. */
export function isEvenlyCurved({ rise }: PlatePlan): boolean {
  return rise.every(({ shape, radiusMetres }) => shape === 'cylinder' || radiusMetres === undefined);
}

/** The motion in the plane that goes with a deflection of one thickness. */
export function shiftMetres(plan: PlatePlan, places: Point[], spanMetres: number): number {
  const heights = places.map(heightOf(plan));
  const rise = Math.max(...heights) - Math.min(...heights);
  return (2 * plan.thicknessMetres * (plan.thicknessMetres + rise)) / spanMetres;
}
