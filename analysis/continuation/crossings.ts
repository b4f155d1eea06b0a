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

/** Where a function comes nearer to zero than its slopes would carry it in a division, and turns back. */
export function dips(
  places: readonly number[],
  value: (a: number) => number,
  noise = 0,
): { bracket: Bracket; sign: number }[] {
  const values = places.map(value);
  return places.slice(1, -1).flatMap((place, before) => {
    const own = values[before + 1];
    const sign = Math.sign(own);
    const bracket: Bracket = [places[before], places[before + 2]];
    const rises = [before, before + 2].map((side) => sign * (values[side] - own));
    const steepest = Math.max(...rises.map((rise, side) => rise / Math.abs(bracket[side] - place)));
    const turns = Math.min(...rises) >= 0 && Math.max(...rises) > noise;
    return turns && Math.abs(own) < steepest * (bracket[1] - bracket[0]) ? [{ bracket, sign }] : [];
  });
}
