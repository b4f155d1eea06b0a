import type { Series } from './plot.js';

/** One branch of solutions, dashed where it is unstable. A change falls at the first point after it. */
export function byStability(
  label: string,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  stable: readonly boolean[],
): Series[] {
  const where = (wanted: boolean): number[] =>
    stable.map((own, index) => (own === wanted || stable[index - 1] === wanted ? y[index] : Number.NaN));
  const dashed: Series[] = stable.includes(false) ? [{ label, x, y: where(false), style: 'dashed' }] : [];
  return [{ label, x, y: where(true) }, ...dashed];
}
