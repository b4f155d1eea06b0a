export type Bracket = [from: number, to: number];

/** The divisions within which a function changes sign. A zero counts at the end of one, not at its start. */
export function brackets(places: readonly number[], value: (a: number) => number, noise = 0): Bracket[] {
  const values = places.map(value);
  return places.slice(1).flatMap((place, index): Bracket[] => {
    const [before, after] = [values[index], values[index + 1]];
    const crosses = (before < 0 && after >= 0) || (before > 0 && after <= 0);
    return crosses && Math.abs(after - before) > noise ? [[places[index], place]] : [];
  });
}

/** Even divisions from zero, both ends included. */
export const divisions = (length: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, index) => length * (index / count));
