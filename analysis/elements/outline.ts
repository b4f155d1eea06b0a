// From an outline's plan to corners.
import type { OutlinePlan } from '../../engine/plans/outline-plan.js';
import { areaOf, distance, type Point } from './polygon.js';

const LEAST_CURVE_CORNERS = 18;
const MOST_CURVE_CORNERS = 720;
const FINE_STEPS = 8 * MOST_CURVE_CORNERS;

export function isCurved({ shape }: OutlinePlan): boolean {
  return shape === 'disc' || shape === 'ellipse';
}

function radiiOf(outline: Exclude<OutlinePlan, { shape: 'polygon' }>): Point {
  if (outline.shape === 'disc') return [outline.radiusMetres, outline.radiusMetres];
  return [outline.lengthMetres / 2, outline.widthMetres / 2];
}

/** Evenly spaced about the origin, and a little outside the curve, so that the area is kept. */
function ellipseCorners([a, b]: Point, sideMetres: number): Point[] {
  const at = (step: number): Point => {
    const radians = (2 * Math.PI * step) / FINE_STEPS;
    return [a * Math.cos(radians), b * Math.sin(radians)];
  };
  const lengths = [0];
  for (let step = 0; step < FINE_STEPS; step++)
    lengths.push(lengths[step] + distance(at(step), at(step + 1)));
  const perimeter = lengths[FINE_STEPS];
  // A multiple of six suits the rings of a disc's mesh.
  const even = 6 * Math.round(perimeter / (2 * Math.PI * sideMetres));
  const count = Math.min(Math.max(even, LEAST_CURVE_CORNERS), MOST_CURVE_CORNERS);
  let step = 0;
  const corners = Array.from({ length: count }, (_, corner) => {
    const length = (perimeter * corner) / count;
    while (lengths[step + 1] < length) step++;
    return at(step + (length - lengths[step]) / (lengths[step + 1] - lengths[step]));
  });
  const growth = Math.sqrt((Math.PI * a * b) / areaOf(corners));
  return corners.map(([x, y]) => [growth * x, growth * y]);
}

/** A rectangle's begin at its bottom left and run anticlockwise. A curve's lie about `sideMetres` apart. */
export function outlineCorners(outline: OutlinePlan, sideMetres: number): Point[] {
  if (outline.shape === 'polygon') return outline.cornersMetres;
  const [a, b] = radiiOf(outline);
  const box: Point[] = [
    [-a, -b],
    [a, -b],
    [a, b],
    [-a, b],
  ];
  const [centreX, centreY] = outline.centreMetres;
  const corners = isCurved(outline) ? ellipseCorners([a, b], sideMetres) : box;
  return corners.map(([x, y]) => [centreX + x, centreY + y]);
}
