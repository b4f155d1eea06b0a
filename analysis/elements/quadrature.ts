/** Gauss-Legendre rules on 0 to 1, as [place, weight]. */
export type Rule = [number, number][];

function mirrored(half: Rule): Rule {
  return half.flatMap(
    ([offset, weight]): Rule =>
      (offset === 0 ? [0] : [-offset, offset]).map((place) => [(1 + place) / 2, weight / 2]),
  );
}

export const GAUSS_3: Rule = mirrored([
  [0, 8 / 9],
  [Math.sqrt(3 / 5), 5 / 9],
]);

const GAUSS_4: Rule = mirrored(
  [-1, 1].map((sign) => [Math.sqrt((3 + sign * 2 * Math.sqrt(6 / 5)) / 7), (18 - sign * Math.sqrt(30)) / 36]),
);

/** A point of a triangle by its three area coordinates, which sum to 1. */
export type Shares = [number, number, number];

/** A square's rule folded onto a triangle: exact to degree 6, with weights that sum to 1. */
export const TRIANGLE_RULE: [Shares, number][] = GAUSS_4.flatMap(([first, firstWeight]) =>
  GAUSS_4.map(([second, secondWeight]): [Shares, number] => [
    [first, (1 - first) * second, (1 - first) * (1 - second)],
    2 * (1 - first) * firstWeight * secondWeight,
  ]),
);
