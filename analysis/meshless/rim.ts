import {
  between,
  contains,
  distance,
  distanceToSide,
  type Point,
  sidesOf,
  signedArea,
} from '../elements/polygon.js';

/** A rim that turns by more than this has a corner there. Gentler turns are the facets of a curve. */
const CORNER_RADIANS = 0.3;

/** Least x and y, then greatest. */
export function boundsOf(outline: Point[]): [number, number, number, number] {
  const [xs, ys] = [0, 1].map((axis) => outline.map((corner) => corner[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** A closed outline, walked anticlockwise by its length. */
export class Rim {
  readonly length: number;
  /** Where the corners lie along it, and whether each juts into the inside. */
  readonly corners: { along: number; inward: boolean }[] = [];
  private readonly sides: [Point, Point][];
  private readonly starts = [0];

  constructor(readonly outline: Point[]) {
    const area = sidesOf(outline).reduce((sum, side) => sum + signedArea(outline[0], ...side), 0);
    this.sides = sidesOf(area > 0 ? outline : outline.toReversed()).filter((side) => distance(...side) > 0);
    const bearing = ([from, to]: [Point, Point]): number => Math.atan2(to[1] - from[1], to[0] - from[0]);
    for (const [index, side] of this.sides.entries()) {
      const turn = bearing(side) - bearing(this.sides.at(index - 1) as [Point, Point]);
      if (Math.cos(turn) < Math.cos(CORNER_RADIANS))
        this.corners.push({ along: this.starts[index], inward: Math.sin(turn) < 0 });
      this.starts.push(this.starts[index] + distance(...side));
    }
    this.length = this.starts.pop() as number;
  }

  /** The point so far along, moved outwards by `offset`. */
  at(along: number, offset = 0): Point {
    const index = this.starts.findLastIndex((start) => start <= along);
    const [from, to] = this.sides[index];
    const length = distance(from, to);
    const [x, y] = between(from, to, (along - this.starts[index]) / length);
    return [x + (offset * (to[1] - from[1])) / length, y - (offset * (to[0] - from[0])) / length];
  }

  /** The distance to the rim: positive inside, negative outside. */
  clearance(point: Point): number {
    let least = Infinity;
    for (const side of this.sides) least = Math.min(least, distanceToSide(point, side));
    return contains(this.outline, point) ? least : -least;
  }

  /** The point as far beyond the nearest point of the rim. */
  mirror(point: Point): Point {
    const gaps = this.sides.map((side) => distanceToSide(point, side));
    const [from, to] = this.sides[gaps.indexOf(Math.min(...gaps))];
    const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    return between(point, between(from, to, Math.min(Math.max(along / distance(from, to) ** 2, 0), 1)), 2);
  }

  /** The stretches between corners, each cut into equal pieces of about `spacing`. */
  pieces(spacing: number): [number, number][] {
    const cuts = [...new Set([0, ...this.corners.map(({ along }) => along), this.length])];
    return cuts.slice(1).flatMap((end, index) => {
      const count = Math.max(Math.round((end - cuts[index]) / spacing), 1);
      const step = (end - cuts[index]) / count;
      return Array.from({ length: count }, (_, piece): [number, number] => [
        cuts[index] + piece * step,
        cuts[index] + (piece + 1) * step,
      ]);
    });
  }
}
