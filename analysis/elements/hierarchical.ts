// The shapes of a p-version element on -1 to 1 (Ribeiro and Petyt 1999): those of its two ends, then
// integrals of Legendre polynomials, which vanish at both.
import { integral, legendre, meanProduct, type Polynomial } from './legendre.js';

export interface LineShape {
  polynomial: Polynomial;
  /** The end, 0 or 1, at which it has a value of 1, or else a slope of 1. */
  end?: number;
  isSlope?: boolean;
}

/** That of a sine wave, so that each unknown is about the height of its shape. */
const MEAN_SQUARE = 0.5;

function inner(count: number, shapeOf: (index: number) => Polynomial): LineShape[] {
  return Array.from({ length: count }, (_, index) => {
    const polynomial = shapeOf(index);
    const scale = Math.sqrt(MEAN_SQUARE / meanProduct(polynomial, polynomial));
    return { polynomial: polynomial.map((coefficient) => scale * coefficient) };
  });
}

/** For bending, whose slope must be continuous. */
export function bendingShapes(terms: number): LineShape[] {
  const ends = [-1, 1].flatMap((side, end) => [
    { polynomial: [1 / 2, 0.6 * side, 0, -0.1 * side], end },
    { polynomial: [-side / 6, -0.1, side / 6, 0.1], end, isSlope: true },
  ]);
  return [...ends, ...inner(terms, (index) => integral(integral(legendre(index + 2))))];
}

export function stretchingShapes(terms: number): LineShape[] {
  const ends = [-1, 1].map((side, end) => ({ polynomial: [1 / 2, side / 2], end }));
  return [...ends, ...inner(terms, (index) => integral(legendre(index + 1)))];
}
