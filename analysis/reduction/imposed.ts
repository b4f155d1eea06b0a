// The nonlinear coefficients of a flat structure from its forces at imposed displacements (STEP), and their
// condensation by modes in the plane (Givois et al. 2019, §3.2-3.4 and App. E).
import { dotsWith } from '../algebra/batches.js';
import { addScaled, combine, scaled } from '../algebra/vectors.js';
import type { Mode } from '../elements/modes.js';
import type { Model } from '../structures/model.js';
import { factorLists, type Term } from './terms.js';

export interface ImposedMode extends Mode {
  /** The q that is imposed on it. */
  amplitude: number;
}

/** The modes in the plane are numbered after those of bending. Only the terms that flatness allows are given. */
export function imposedTerms(
  model: Pick<Model, 'size' | 'force' | 'tangent'>,
  bending: ImposedMode[],
  inPlane: ImposedMode[],
  onProgress?: (share: number) => void,
): Term[] {
  const modes = [...bending, ...inPlane];
  const shapes = modes.map(({ shape }) => shape);
  const stiffness = model.tangent(new Float64Array(model.size));
  const linear = new Float64Array(model.size);
  const forcesAt = (imposed: number[], lastSign = 1, read = modes.length): Float64Array => {
    const displacement = combine(
      imposed.map((mode) => shapes[mode]),
      imposed.map((mode, at) => (at === imposed.length - 1 ? lastSign : 1) * modes[mode].amplitude),
    );
    stiffness.multiply(displacement, linear);
    return Float64Array.from(
      dotsWith(shapes.slice(0, read), addScaled(model.force(displacement), -1, linear)),
    );
  };
  const terms: Term[] = [];
  const record = (factors: number[], forces: Float64Array, from: number, to: number): void => {
    const product = factors.reduce((whole, mode) => whole * modes[mode].amplitude, 1);
    for (let mode = from; mode < to; mode++) terms.push({ mode, factors, value: forces[mode] / product });
  };
  const count = bending.length;
  const less = (forces: Float64Array, ...known: Float64Array[]): Float64Array =>
    known.reduce((rest, part) => addScaled(rest, -1, part.subarray(0, rest.length)), forces);

  // Bending modes feel only cubic forces from one another, and the plane only quadratic ones.
  const singles = bending.map((_, i) => forcesAt([i]));
  const mixed = bending.map((): Float64Array[] => []);
  for (const [i, j] of factorLists(count, 2)) {
    if (i === j) {
      record([i, i, i], singles[i], 0, count);
      record([i, i], singles[i], count, modes.length);
      continue;
    }
    const plus = less(forcesAt([i, j]), singles[i], singles[j]);
    const minus = less(forcesAt([i, j], -1), singles[i], scaled(singles[j], -1));
    mixed[i][j] = plus;
    record([i, i, j], combine([plus, minus], [1 / 2, -1 / 2]), 0, count);
    record([i, j, j], combine([plus, minus], [1 / 2, 1 / 2]), 0, count);
    record([i, j], plus, count, modes.length);
  }
  for (const [i, j, l] of factorLists(count, 3).filter(([i, j, l]) => i < j && j < l)) {
    const known = [singles[i], singles[j], singles[l], mixed[i][j], mixed[i][l], mixed[j][l]];
    record([i, j, l], less(forcesAt([i, j, l], 1, count), ...known), 0, count);
  }
  for (let p = count; p < modes.length; p++) {
    onProgress?.((p - count) / inPlane.length);
    for (let i = 0; i < count; i++) record([i, p], less(forcesAt([i, p], 1, count), singles[i]), 0, count);
  }
  return terms;
}

/** Eqs 26-29: each mode in the plane follows the bending at once, which leaves cubic terms alone. */
export function condensed(terms: Term[], hertz: number[], bendingCount: number): Term[] {
  const keyOf = (mode: number, factors: number[]): string => `${mode} ${factors.toSorted((a, b) => a - b)}`;
  const cubic = new Map(
    terms
      .filter(({ factors }) => factors.length === 3)
      .map((term) => [keyOf(term.mode, term.factors), { ...term }]),
  );
  const drives = hertz.map((): Term[] => []);
  for (const term of terms) if (term.mode >= bendingCount) drives[term.mode].push(term);
  for (const { mode, factors, value } of terms) {
    if (mode >= bendingCount || factors.length === 3) continue;
    const [i, p] = factors;
    for (const drive of drives[p]) {
      (cubic.get(keyOf(mode, [i, ...drive.factors])) as Term).value -=
        (value * drive.value) / (2 * Math.PI * hertz[p]) ** 2;
    }
  }
  return [...cubic.values()];
}
