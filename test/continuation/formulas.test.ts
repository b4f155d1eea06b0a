import { expect, test } from 'vitest';
import { formulasFromText } from '../../analysis/continuation/formula-text.js';
import { InputError } from '../../engine/input-error.js';

const read = (text, constants = {}) => formulasFromText([['it', text]], ['x'], constants);
const seriesOf = (text, terms) =>
  read(text)
    .series(terms.map((term) => [term]))
    .map(([value]) => value);

test.each([
  ['exp(x)', [1, 1, 1 / 2, 1 / 6, 1 / 24, 1 / 120]],
  ['log(1 + x)', [0, 1, -1 / 2, 1 / 3, -1 / 4, 1 / 5]],
  ['sin(x)', [0, 1, 0, -1 / 6, 0, 1 / 120]],
  ['cos(x)', [1, 0, -1 / 2, 0, 1 / 24, 0]],
  ['tan(x)', [0, 1, 0, 1 / 3, 0, 2 / 15]],
  ['atan(x)', [0, 1, 0, -1 / 3, 0, 1 / 5]],
  ['sinh(x)', [0, 1, 0, 1 / 6, 0, 1 / 120]],
  ['cosh(x)', [1, 0, 1 / 2, 0, 1 / 24, 0]],
  ['tanh(x)', [0, 1, 0, -1 / 3, 0, 2 / 15]],
  ['sqrt(1 + x)', [1, 1 / 2, -1 / 8, 1 / 16, -5 / 128, 7 / 256]],
  ['1 / (1 - x)', [1, 1, 1, 1, 1, 1]],
  ['(x - 1)^-2', [1, 2, 3, 4, 5, 6]],
  ['x^(1 + 2)', [0, 0, 0, 1, 0, 0]],
  ['(1 + x)^x', [1, 0, 1, -1 / 2, 5 / 6, -3 / 4]],
])('the series of %s', (text, expected) => {
  for (const [order, value] of seriesOf(text, [0, 1, 0, 0, 0, 0]).entries())
    expect(value).toBeCloseTo(expected[order], 13);
});

test('an expansion gives each order less its linear part', () => {
  const formulas = read('sin(x) * exp(x^2) / (2 + x)');
  const terms = [0.3, -1, 0.5, 2, 0.7].map((term) => Float64Array.of(term));
  const [whole, [[slope]], expansion] = [
    formulas.series(terms),
    formulas.derivatives(terms[0]),
    formulas.expand(),
  ];
  for (const order of [2, 3, 4]) {
    expect(expansion(terms.slice(0, order))[0] + slope * terms[order][0]).toBeCloseTo(whole[order][0], 12);
  }
});

test.each([
  ['-x^2', -9],
  ['2^x^2', 512],
  ['x**2 - 1 - 2', 6],
  ['12 / x / 2', 2],
  ['2 * -x + .5e1', -1],
  ['x = κ * cos(pi)', 7],
])('%s is %f', (text, value) => {
  expect(read(text, { κ: 4 }).values([3])[0]).toBeCloseTo(value, 12);
});

test.each([
  ['2 x', 'has "x" at character 3 where an operator should be'],
  ['(x + 1', 'ends where an operator or ")" should be'],
  ['x +', 'ends where a number, a name or "(" should be'],
  ['x = 1 = 2', 'has "=" at character 7'],
  ['sin x', 'where "(" should be'],
  ['abs(x)', 'calls "abs", but the functions are sqrt'],
  ['x + constructor', 'uses "constructor", which has no value'],
  ['1 + 1', 'has no unknown in it'],
  [`${'('.repeat(5000)}x`, 'is nested more than'],
])('bad formula %# is refused', (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});
