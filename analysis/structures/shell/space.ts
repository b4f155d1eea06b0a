/** In space. */
export type Vector = readonly [number, number, number];

export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
export const ZERO: Vector = [0, 0, 0];

/** A direction that has this little left of it was among those before. */
const LEAST_NEW_SHARE = 1e-6;

export function inner(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a + scale * b. */
export function plus(a: Vector, scale: number, b: Vector): Vector {
  return [a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]];
}

export function unit(a: Vector): Vector {
  return plus(ZERO, 1 / Math.hypot(...a), a);
}

export function distance(a: Vector, b: Vector): number {
  return Math.hypot(...plus(a, -1, b));
}

/** Orthonormal directions that are square to all of `held`, each as near to one of `wanted` as may be. */
export function complement(held: readonly Vector[], wanted: readonly Vector[] = AXES): Vector[] {
  const basis: Vector[] = [];
  const take = (direction: Vector): void => {
    const rest = basis.reduce((left, known) => plus(left, -inner(left, known), known), unit(direction));
    if (Math.hypot(...rest) > LEAST_NEW_SHARE) basis.push(unit(rest));
  };
  held.forEach(take);
  const heldCount = basis.length;
  wanted.forEach(take);
  return basis.slice(heldCount);
}
