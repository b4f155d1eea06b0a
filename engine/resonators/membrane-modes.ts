// Finds a round membrane's modes. Runs once, while the instrument is built.

/** Straight lines between this many points to a radian follow a Bessel function to 0.05%. */
export const POINTS_PER_RADIAN = 16;

export interface MembraneModes {
  /** Nodal diameters. */
  readonly orders: Int32Array;
  /** The zero of the Bessel function of that order that lies on the rim. */
  readonly zeros: Float64Array;
  /** Every mode with a diameter has a twin, turned so that its nodes lie between the first one's. */
  readonly turned: Uint8Array;
  /** What gives the shape a mean square of 1/2. */
  readonly scales: Float64Array;
  /** `bessel[point][order]` is J at `point / POINTS_PER_RADIAN`. */
  readonly bessel: readonly Float64Array[];
}

/** J of every order below `orderCount`, by Miller's downward recurrence. */
function besselAt(x: number, orderCount: number): Float64Array {
  const start = 2 * Math.ceil((x + 20 + 4 * Math.sqrt(x)) / 2);
  const values = new Float64Array(Math.max(start + 2, orderCount));
  if (x === 0) return values.fill(1, 0, 1).slice(0, orderCount);
  values[start] = 1e-100;
  let evenSum = 0;
  for (let order = start; order > 0; order--) {
    values[order - 1] = ((2 * order) / x) * values[order] - values[order + 1];
    if (order % 2 === 0) evenSum += values[order];
  }
  // J0 + 2 J2 + 2 J4 + ... = 1.
  return values.slice(0, orderCount).map((value) => value / (values[0] + 2 * evenSum));
}

/** Newton's method, from within a table's step of the zero. */
function refineZero(order: number, guess: number): number {
  let x = guess;
  for (let round = 0; round < 3; round++) {
    const values = besselAt(x, order + 2);
    x -= values[order] / ((order / x) * values[order] - values[order + 1]);
  }
  return x;
}

export function membraneModes(count: number): MembraneModes {
  // By Weyl's law about x² / 4 - x / 2 modes lie below x.
  const reach = 2 * Math.sqrt(count) + 4;
  const orderCount = Math.ceil(reach);
  const bessel = Array.from({ length: Math.ceil(reach * POINTS_PER_RADIAN) }, (_, point) =>
    besselAt(point / POINTS_PER_RADIAN, orderCount),
  );
  const found: { order: number; zero: number; turned: number }[] = [];
  for (let order = 0; order < orderCount; order++) {
    // No zero lies below the order.
    for (let point = order * POINTS_PER_RADIAN + 1; point < bessel.length - 2; point++) {
      if (bessel[point][order] > 0 === bessel[point + 1][order] > 0) continue;
      const zero = refineZero(order, (point + 0.5) / POINTS_PER_RADIAN);
      found.push({ order, zero, turned: 0 });
      if (order > 0) found.push({ order, zero, turned: 1 });
    }
  }
  const modes = found.sort((a, b) => a.zero - b.zero).slice(0, count);
  return {
    orders: Int32Array.from(modes, ({ order }) => order),
    zeros: Float64Array.from(modes, ({ zero }) => zero),
    turned: Uint8Array.from(modes, ({ turned }) => turned),
    scales: Float64Array.from(
      modes,
      ({ order, zero }) => (order === 0 ? Math.SQRT1_2 : 1) / Math.abs(besselAt(zero, order + 2)[order + 1]),
    ),
    bessel,
  };
}
