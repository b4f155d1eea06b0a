// Polynomials on -1 to 1, as their coefficients in Legendre's series.
import type { Rule } from './quadrature.js';

export type Polynomial = number[];

/** P0, P1 and so on at one place. */
export function legendreAt(count: number, place: number): number[] {
  const values = [1, place];
  for (let n = 2; n < count; n++)
    values.push(((2 * n - 1) * place * values[n - 1] - (n - 1) * values[n - 2]) / n);
  return values.slice(0, count);
}

export function valueAt(polynomial: Polynomial, place: number): number {
  return legendreAt(polynomial.length, place).reduce((sum, value, n) => sum + value * polynomial[n], 0);
}

export function legendre(degree: number): Polynomial {
  return Array.from({ length: degree + 1 }, (_, n) => (n === degree ? 1 : 0));
}

export function derivative(polynomial: Polynomial): Polynomial {
  return polynomial.slice(1).map((_, n) => {
    let sum = 0;
    for (let higher = n + 1; higher < polynomial.length; higher += 2) sum += polynomial[higher];
    return (2 * n + 1) * sum;
  });
}

/** From -1. */
export function integral(polynomial: Polynomial): Polynomial {
  const result: Polynomial = [polynomial[0], ...polynomial.map(() => 0)];
  polynomial.forEach((coefficient, n) => {
    result[n + 1] += coefficient / (2 * n + 1);
    if (n > 0) result[n - 1] -= coefficient / (2 * n + 1);
  });
  return result;
}

/** Of the product of two polynomials. */
export function meanProduct(left: Polynomial, right: Polynomial): number {
  return left.reduce((sum, coefficient, n) => sum + (coefficient * (right[n] ?? 0)) / (2 * n + 1), 0);
}

/** Gauss's rule on -1 to 1, exact to degree 2 count - 1, with weights that sum to 1. */
export function gaussRule(count: number): Rule {
  return Array.from({ length: count }, (_, index) => {
    let place = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    // Newton's method doubles the digits each time, from a guess that is good to two.
    for (let round = 0; round < 6; round++) {
      const values = legendreAt(count + 1, place);
      slope = (count * (values[count - 1] - place * values[count])) / (1 - place * place);
      place -= values[count] / slope;
    }
    return [place, 1 / ((1 - place * place) * slope * slope)];
  });
}
