import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../engine/input-error.js';
import { followPath } from '../../library/path.js';

const CUSP = { equations: ['x^3 - m*x = p'], start: { x: -2, p: -6 }, parameter: 'p', constants: { m: 1 } };
const END = { of: 'x', value: 2, stop: true };

test('the manual’s example prints what the manual shows', () => {
  const page = readFileSync(new URL('../../docs/continuation.md', import.meta.url), 'utf8');
  const [, code, shown] = page.match(/```js\nimport [^\n]*\n(.*?)```\n\n```\n(.*?)\n```/s);
  const lines = [];
  new Function('followPath', 'console', code)(followPath, { log: (line) => lines.push(line) });
  expect(lines.join('\n')).toBe(shown);
});

test('gives plain data, with the series in a chosen unknown and its poles', () => {
  const path = followPath(
    { equations: ['x = p + p*x'], start: { p: 0, x: 0 }, parameter: 'p' },
    { expandIn: 'p', order: 6, mostSteps: 1 },
  );
  const [{ series, poles }] = path.steps;
  expect(series.x).toEqual([0, 1, 1, 1, 1, 1, 1].map((value) => expect.closeTo(value, 12)));
  expect(poles[0].real).toBeCloseTo(1, 9);
  expect(JSON.stringify(structuredClone(path))).not.toContain('null');
});

test.each(['series', 'pade', 'ritz', 'pitcon'])('by %s, two folds lie on one curve with a cusp', (method) => {
  const { foldCurves } = followPath(CUSP, {
    method,
    targets: [END],
    folds: { constant: 'm', from: -1, to: 3, targets: [3] },
  });
  expect(foldCurves).toHaveLength(1);
  const [{ points, events, stopped }] = foldCurves;
  expect(stopped).toBeUndefined();
  expect(events.map(({ kind }) => kind)).toEqual(['target', 'cusp', 'target']);
  expect(events[1].point).toEqual({
    x: expect.closeTo(0, 7),
    p: expect.closeTo(0, 9),
    m: expect.closeTo(0, 9),
  });
  for (const { p, m } of points) expect(27 * p ** 2).toBeCloseTo(4 * m ** 3, 3);
});

test('an island that shrinks to nothing is a turn, not a cusp', () => {
  const { foldCurves } = followPath(
    { equations: ['x^2 + p^2 = m'], start: { x: 1, p: 0 }, parameter: 'p', constants: { m: 1 } },
    { folds: { constant: 'm', from: -1, to: 2 } },
  );
  expect(foldCurves.flatMap(({ events }) => events.map(({ kind }) => kind))).toEqual(['turn']);
});

test('scales let the unknowns be in any units', () => {
  const { foldCurves } = followPath(
    {
      equations: ['sinh(x/1e-6) - m*x = p/1e9'],
      start: { x: -3e-6, p: -4e9 },
      parameter: 'p',
      constants: { m: 2e6 },
      scales: { x: 1e-6, p: 1e9, m: 1e6 },
    },
    { targets: [{ of: 'x', value: 3e-6, stop: true }], folds: { constant: 'm', from: 0, to: 2e6 } },
  );
  expect(foldCurves[0].events[0].point.m / 1e6).toBeCloseTo(1, 8);
});

test('turns off at a bifurcation, either way, or says that there is none', () => {
  const column = { equations: ['x = p*sin(x)'], start: { x: 0, p: 0 }, parameter: 'p' };
  const targets = [{ of: 'p', value: Math.PI / 2, stop: true }];
  const [one, other] = [1, -1].map((branch) => followPath(column, { branch, targets }).points.at(-1).x);
  expect([Math.abs(one), one + other]).toEqual([expect.closeTo(Math.PI / 2, 9), expect.closeTo(0, 9)]);
  expect(followPath(column, { branch: 2, targets }).stopped).toBe(
    'There is no bifurcation 2 to turn off at: the path has 1.',
  );
});

test('goes backwards, and is cancelled by its callback', () => {
  const path = followPath(CUSP, { backwards: true, onStep: () => false });
  expect(path.stopped).toBe('Cancelled.');
  expect(path.points.map(({ p }) => p < -6)).toEqual([false, true]);
});

test.each([
  [null, {}, 'system is null, but must be an object'],
  [{ ...CUSP, equations: [] }, {}, 'must hold an equation'],
  [
    { ...CUSP, equations: [() => 0] },
    {},
    'system.equations[0] is [Function (anonymous)], but must be a formula',
  ],
  [{ ...CUSP, equations: ['x - q'] }, {}, 'system.equations[0] uses "q", which has no value'],
  [{ ...CUSP, start: { x: Number.NaN, p: 0 } }, {}, 'system.start.x is NaN, but must be a finite number'],
  [{ ...CUSP, start: { p: 0 } }, {}, 'has 1 unknowns, but must have 2'],
  [{ ...CUSP, parameter: 'm' }, {}, 'system.parameter names "m", which is not in system.start'],
  [{ ...CUSP, constants: { x: 1 } }, {}, '"x" is in both'],
  [{ ...CUSP, constants: { sin: 1 } }, {}, '"sin" cannot be a name'],
  [{ ...CUSP, scales: { x: 0 } }, {}, 'system.scales.x is 0'],
  [CUSP, { tolerence: 1e-3 }, 'options.tolerence is not known. Did you mean "tolerance"?'],
  [CUSP, { method: 'newton' }, 'must be series, pade, ritz or pitcon'],
  [CUSP, { targets: [{ of: 'x +', value: 1 }] }, 'options.targets[0].of ends'],
  [CUSP, { limits: ['y'] }, 'options.limits names "y"'],
  [CUSP, { mostSteps: 1e5, samplesPerStep: 1000 }, 'too large to keep'],
  [CUSP, { folds: { constant: 'm', from: 2, to: 3 } }, 'must take in the value of "m"'],
])('bad arguments %# are refused', (system, options, message) => {
  expect(() => followPath(system, options)).toThrow(InputError);
  expect(() => followPath(system, options)).toThrow(message);
});
