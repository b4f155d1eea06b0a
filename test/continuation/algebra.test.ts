import { determinant, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { BandMatrix } from '../../analysis/algebra/band-matrix.js';
import { bordered } from '../../analysis/algebra/bordered.js';
import { findMinimum, findRoot } from '../../analysis/algebra/brent.js';
import { factoriseComplex } from '../../analysis/algebra/complex.js';
import { factorise } from '../../analysis/algebra/lu.js';
import { Qr } from '../../analysis/algebra/qr.js';
import { SquareMatrix } from '../../analysis/algebra/square-matrix.js';
import { factoriseSymmetric } from '../../analysis/algebra/symmetric.js';
import { combine, dot, largest, patternless, plusScaled } from '../../analysis/algebra/vectors.js';

const gap = (a, b) => largest(plusScaled(Float64Array.from(a), -1, b));
const vector = (...values) => Float64Array.from(values);

/** Its diagonal is empty, so it cannot be factored without exchanges. */
function scattered(size, reach, seed = 0) {
  const matrix = new SquareMatrix(size, reach);
  const values = patternless(size * size + seed);
  for (let row = 0; row < size; row++) {
    for (let column = Math.max(row - reach, 0); column <= Math.min(row + reach, size - 1); column++) {
      if (row !== column) matrix.add(row, column, values[seed + row * size + column]);
    }
  }
  return matrix;
}

describe('LU', () => {
  test.each([
    [2, 1],
    [6, 1],
    [9, 2],
    [13, 5],
    [13, 7],
    [30, 4],
    [31, 30],
  ])('solves %i unknowns with a reach of %i, and knows the determinant', (size, reach) => {
    const matrix = scattered(size, reach);
    const factors = factorise(matrix);
    const solution = patternless(size);
    expect(gap(factors.solve(matrix.multiply(solution)), solution)).toBeLessThan(1e-9);
    const rows = Array.from({ length: size }, (_, row) =>
      Array.from({ length: size }, (_, column) => matrix.at(row, column)),
    );
    expect((factors.sign * Math.exp(factors.logDeterminant)) / determinant(new Matrix(rows))).toBeCloseTo(
      1,
      8,
    );
  });

  test('takes a symmetric indefinite band, and leaves it as it was', () => {
    const band = new BandMatrix(3, 1);
    band.entries.set([0, 2, 0, 3, 5, 0]);
    const factors = factorise(band);
    expect(gap(factors.solve(vector(4, 11, 21)), [1, 2, 3])).toBeLessThan(1e-14);
    expect(factors.sign).toBe(-1);
    expect([...band.entries]).toEqual([0, 2, 0, 3, 5, 0]);
  });

  test('is not misled by the units of equations or unknowns', () => {
    const factors = factorise(
      SquareMatrix.fromRows([
        [1e10, 1e30],
        [1e-20, 2],
      ]),
    );
    expect(factors.sign).toBe(1);
    const [first, second] = factors.solve(vector(2e30, 3));
    expect(gap([first / 1e20, second], [1, 1])).toBeLessThan(1e-14);
  });

  test('solves complex systems', () => {
    const [real, imaginary] = [scattered(12, 2), scattered(12, 3, 7)];
    const rightSide = { real: patternless(12), imaginary: patternless(12).reverse() };
    const x = factoriseComplex(real, imaginary).solve(rightSide);
    expect(
      gap(plusScaled(real.multiply(x.real), -1, imaginary.multiply(x.imaginary)), rightSide.real),
    ).toBeLessThan(1e-12);
    expect(
      gap(plusScaled(real.multiply(x.imaginary), 1, imaginary.multiply(x.real)), rightSide.imaginary),
    ).toBeLessThan(1e-12);
  });
});

test.each([0, 1e-13, 1e-8, 1])(
  'a border solves to full accuracy round a matrix that is %f from singular',
  (offset) => {
    const inner = [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9 + offset],
    ];
    const [column, row] = [vector(1, 0, 0.3), vector(0.2, -1, 0.7, 0.1)];
    const whole = SquareMatrix.fromRows([...inner.map((own, at) => [...own, column[at]]), row]);
    const factors = bordered(factorise(SquareMatrix.fromRows(inner)), [column], [row]);
    const solution = patternless(4);
    expect(gap(factors.solve(whole.multiply(solution)), solution)).toBeLessThan(1e-11);
    expect(factors.sign).toBe(offset === 0 ? 0 : factorise(whole).sign);
  },
);

test('QR skips a dependent column, and fits by least squares', () => {
  const columns = [vector(1, 1, 1, 1), vector(2, 2, 2, 2), vector(0, 1, 2, 3)];
  const qr = new Qr(columns);
  const basis = qr.basis();
  expect(qr.independent).toEqual([0, 2]);
  expect(gap([dot(basis[0], basis[1]), dot(basis[1], basis[1])], [0, 1])).toBeLessThan(1e-15);
  expect(gap(combine(basis, qr.coordinates[2]), columns[2])).toBeLessThan(1e-14);
  expect(gap(qr.fit(vector(0, 1, 4, 9)), [-1, 0, 3])).toBeLessThan(1e-14);
});

test('Brent’s methods converge quickly on smooth functions, and surely on others', () => {
  let calls = 0;
  const counted = (value) => (x) => {
    calls++;
    return value(x);
  };
  expect(
    findRoot(
      counted((x) => Math.cos(x) - x),
      0,
      2,
    ),
  ).toBeCloseTo(0.7390851332151607, 13);
  expect(
    findMinimum(
      counted((x) => Math.exp(x) - 2 * x),
      -1,
      3,
    ),
  ).toBeCloseTo(Math.LN2, 7);
  expect(calls).toBeLessThan(30);
  expect(findRoot((x) => (x > 0.3 ? 1 : -1), 1, 0)).toBeCloseTo(0.3, 12);
  expect(findMinimum((x) => Math.abs(x - 0.3), 0, 1)).toBeCloseTo(0.3, 7);
});

test.each([
  ['definite', 9],
  ['indefinite', 0.7],
  ['in need of exchanges', 0],
])('a symmetric band that is %s solves, with the sign of its determinant', (_, diagonal) => {
  const matrix = new BandMatrix(23, 5);
  matrix.entries.set(
    patternless(matrix.entries.length).map((value, at) => (at % 6 === 0 ? diagonal : value)),
  );
  const factors = factoriseSymmetric(matrix);
  const solution = patternless(23);
  expect(gap(factors.solve(matrix.times(solution)), solution)).toBeLessThan(1e-10);
  expect(factors.sign).toBe(factorise(matrix).sign);
});
