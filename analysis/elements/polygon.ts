// Plane geometry, in metres.

export type Point = [number, number];

export function distance([ax, ay]: Point, [bx, by]: Point): number {
  return Math.hypot(bx - ax, by - ay);
}

export function between([ax, ay]: Point, [bx, by]: Point, share: number): Point {
  return [ax + share * (bx - ax), ay + share * (by - ay)];
}

/** Positive when the corners run anticlockwise. */
export function signedArea([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): number {
  return ((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2;
}

export function sidesOf(outline: Point[]): [Point, Point][] {
  return outline.map((corner, index) => [corner, outline[(index + 1) % outline.length]]);
}

export function areaOf(outline: Point[]): number {
  return Math.abs(sidesOf(outline).reduce((sum, [from, to]) => sum + signedArea(outline[0], from, to), 0));
}

export function turned([x, y]: Point, radians: number): Point {
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  return [x * cosine - y * sine, x * sine + y * cosine];
}

/** The stretches of the line at height `y` that lie inside, as [from x, to x]. */
export function spansAt(outline: Point[], y: number): [number, number][] {
  const crossings = sidesOf(outline)
    .filter(([from, to]) => from[1] > y !== to[1] > y)
    .map(([from, to]) => between(from, to, (y - from[1]) / (to[1] - from[1]))[0])
    .sort((a, b) => a - b);
  return Array.from({ length: crossings.length / 2 }, (_, span) => [
    crossings[2 * span],
    crossings[2 * span + 1],
  ]);
}

export function contains(outline: Point[], [x, y]: Point): boolean {
  return spansAt(outline, y).some(([from, to]) => from < x && x < to);
}

export function distanceToSide(point: Point, [from, to]: [Point, Point]): number {
  const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
  return distance(point, between(from, to, Math.min(Math.max(along / distance(from, to) ** 2, 0), 1)));
}

/** The point at a share of a path's length. */
export function alongPath(path: Point[], share: number): Point {
  const lengths = path.slice(1).map((point, index) => distance(path[index], point));
  let rest = share * lengths.reduce((sum, length) => sum + length);
  for (const [index, length] of lengths.entries()) {
    if (rest < length) return between(path[index], path[index + 1], rest / length);
    rest -= length;
  }
  return path[path.length - 1];
}
