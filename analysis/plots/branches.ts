import type { Series } from './plot.js';

/**
 * One branch of solutions, dashed where it is unstable. `stable` tells of the stretch from each point to the
 * next, and is undefined where the two are not joined.
 */
export function byStability(
  label: string,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  stable: readonly (boolean | undefined)[],
): Series[] {
  return (['line', 'dashed'] as const).flatMap((style) => {
    const joins = (at: number): boolean => at < x.length - 1 && stable[at] === (style === 'line');
    const drawn = Array.from(x, (_, at) => (joins(at) ? [at] : joins(at - 1) ? [at, -1] : [])).flat();
    const values = (all: ArrayLike<number>): number[] => drawn.map((at) => all[at] ?? Number.NaN);
    return drawn.length > 0 ? [{ label, x: values(x), y: values(y), style }] : [];
  });
}
