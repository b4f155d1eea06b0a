// A reduced model's nonlinear forces one coefficient at a time, as the literature tabulates them.
import type { Reduction } from './reduction.js';

/** Mode `mode` obeys q'' + ω² q + Σ value × the product of the q of `factors` = 0. All count from 0. */
export interface Term {
  mode: number;
  /** Two or three, never falling. */
  factors: number[];
  value: number;
}

/** Every rising list of indices, with repeats. */
export function factorLists(size: number, length: number, least = 0): number[][] {
  if (length === 0) return [[]];
  return Array.from({ length: size - least }, (_, step) => least + step).flatMap((first) =>
    factorLists(size, length - 1, first).map((rest) => [first, ...rest]),
  );
}

function orderings(factors: number[]): number[][] {
  if (factors.length < 2) return [factors];
  return [...new Set(factors)].flatMap((first) =>
    orderings(factors.toSpliced(factors.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

/** From the gradient of the squares. */
export function termsOf({ hertz, squares, flat }: Reduction): Term[] {
  const size = hertz.length;
  const share = (mode: number, [i, j, l]: number[]): number =>
    squares.reduce((sum, { linear, quadratic }) => {
      const pair = quadratic[i * size + j];
      if (l !== undefined) return sum + 2 * pair * quadratic[mode * size + l];
      return sum + linear[mode] * pair + 2 * linear[i] * quadratic[mode * size + j];
    }, 0);
  const lists = [...(flat ? [] : factorLists(size, 2)), ...factorLists(size, 3)];
  return [...hertz.keys()].flatMap((mode) =>
    lists.map((factors) => ({
      mode,
      factors,
      value: orderings(factors).reduce((sum, ordering) => sum + share(mode, ordering), 0),
    })),
  );
}

/**
 * Givois et al. (2019), eq. 43: a term's force over the linear ones, where each bending mode's q is its
 * amplitude. A quadratic term is weighed so that its square is what it would add to a cubic one.
 */
export function strengthOf({ mode, factors, value }: Term, hertz: number[], amplitudes: number[]): number {
  const geometricMean = (values: number[]): number =>
    values.reduce((whole, own) => whole * own) ** (1 / values.length);
  const involved = [mode, ...factors];
  const radians = involved.map((own) => 2 * Math.PI * hertz[own]);
  if (factors.length === 2) radians.push(Math.max(...radians));
  const amplitude = geometricMean(involved.flatMap((own) => amplitudes[own] ?? []));
  return (Math.abs(value) * amplitude ** (factors.length - 1)) / geometricMean(radians) ** 2;
}
