// The middle surface of each shape, over the unit square of "along" and "across".
import type { ShellEdge, ShellPlan } from '../../../engine/plans/shell-plan.js';
import type { Place } from '../model.js';
import { cross, plus, unit, type Vector, ZERO } from './space.js';

export type Shares = readonly [along: number, across: number];

export interface SurfacePoint {
  position: Vector;
  /** Unit tangents, whose cross product is +z on a strip and outwards on the rest. */
  along: Vector;
  across: Vector;
}

export interface Surface {
  at(shares: Shares): SurfacePoint;
  /** Of the nearest point, were the surface to go on. A place without z is seen from above. */
  locate(place: Place): Shares;
  /** Through its middle, each way. */
  metres: readonly [along: number, across: number];
  /** Through which its normal swings, each way. */
  radians: readonly [along: number, across: number];
}

const RADIANS = Math.PI / 180;
/** Stands in for a flat disc, as a share of its radius. */
const LEAST_HEIGHT_SHARE = 1e-9;

/** The share of an arc at which an angle lies, taking the turn that is nearest to the arc's middle. */
function shareOfArc(angle: number, from: number, span: number): number {
  const offset = angle - from - span / 2;
  return 0.5 + Math.atan2(Math.sin(offset), Math.cos(offset)) / span;
}

function strip(length: number, width: number, endWidth: number): Surface {
  const widthAt = (along: number): number => width + along * (endWidth - width);
  return {
    at: ([along, across]) => ({
      position: [along * length, (across - 0.5) * widthAt(along), 0],
      along: unit([length, (across - 0.5) * (endWidth - width), 0]),
      across: [0, 1, 0],
    }),
    locate: ([x, y]) => [x / length, 0.5 + y / widthAt(Math.min(Math.max(x / length, 0), 1))],
    metres: [length, widthAt(0.5)],
    radians: [0, 0],
  };
}

function cylinder(length: number, radius: number, from: number, span: number): Surface {
  return {
    at([along, across]) {
      const [sine, cosine] = [Math.sin(from + across * span), Math.cos(from + across * span)];
      return {
        position: [along * length, radius * sine, radius * cosine],
        along: [1, 0, 0],
        across: [0, cosine, -sine],
      };
    },
    locate: ([x, y, z = Math.sqrt(Math.max(radius ** 2 - y ** 2, 0))]) => [
      x / length,
      shareOfArc(Math.atan2(y, z), from, span),
    ],
    metres: [length, radius * span],
    radians: [0, span],
  };
}

/** Heights are taken down from the pole, at `top`, which keeps a very shallow cap's digits. */
function sphere(radius: number, top: number, from: number, span: number, sector: number): Surface {
  return {
    at([along, across]) {
      const polar = from + along * span;
      const [sine, cosine] = [Math.sin(across * sector), Math.cos(across * sector)];
      const reach = radius * Math.sin(polar);
      return {
        position: [reach * cosine, reach * sine, top - 2 * radius * Math.sin(polar / 2) ** 2],
        along: [Math.cos(polar) * cosine, Math.cos(polar) * sine, -Math.sin(polar)],
        across: [-sine, cosine, 0],
      };
    },
    locate([x, y, z]) {
      const reach = Math.hypot(x, y);
      const polar =
        z === undefined ? Math.asin(Math.min(reach / radius, 1)) : Math.atan2(reach, z - top + radius);
      return [(polar - from) / span, shareOfArc(Math.atan2(y, x), 0, sector)];
    },
    metres: [radius * span, radius * Math.sin(from + span / 2) * sector],
    radians: [span, sector],
  };
}

export function surfaceOf({ surface }: ShellPlan): Surface {
  if (surface.shape === 'strip') {
    return strip(surface.lengthMetres, surface.widthMetres, surface.endWidthMetres ?? surface.widthMetres);
  }
  const { radiusMetres } = surface;
  if (surface.shape === 'cap') {
    const height = Math.max(surface.heightMetres, LEAST_HEIGHT_SHARE * radiusMetres);
    const radius = (radiusMetres ** 2 + height ** 2) / (2 * height);
    return sphere(radius, height, 0, 2 * Math.atan2(height, radiusMetres), surface.sectorDegrees * RADIANS);
  }
  const from = surface.fromDegrees * RADIANS;
  const span = surface.toDegrees * RADIANS - from;
  return surface.shape === 'cylinder'
    ? cylinder(surface.lengthMetres, radiusMetres, from, span)
    : sphere(radiusMetres, radiusMetres, from, span, surface.sectorDegrees * RADIANS);
}

export function normalAt({ along, across }: SurfacePoint): Vector {
  return unit(cross(along, across));
}

/** The direction within the surface that leaves an edge squarely. */
export function outwardAt(point: SurfacePoint, edge: ShellEdge): Vector {
  const tangent = edge === 'start' || edge === 'end' ? point.across : point.along;
  return plus(ZERO, edge === 'end' || edge === 'firstSide' ? 1 : -1, cross(tangent, normalAt(point)));
}

export const MIDDLES: Readonly<Record<ShellEdge, Shares>> = {
  start: [0, 0.5],
  end: [1, 0.5],
  firstSide: [0.5, 0],
  secondSide: [0.5, 1],
};
