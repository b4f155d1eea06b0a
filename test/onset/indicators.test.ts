import { expect, test } from 'vitest';
import { formulaProblem } from '../../analysis/continuation/formula-problem.js';
import { seekSingularPoint } from '../../analysis/stability/detectors.js';
import { hopfPointsNear } from '../../analysis/stability/hopf-point.js';

test('the steady indicator finds a bifurcation of equations that are no polynomials, and none short of it', () => {
  // Along y = sin λ, the stiffness of x is exp(y) - 2.
  const problem = formulaProblem(2, ([x, y, lambda]) => [
    x.sin().times(y.exp().minus(2)),
    y.minus(lambda.sin()),
  ]);
  const seek = (end: number) =>
    seekSingularPoint(problem, new Float64Array(3), end, { tolerance: 1e-9 }).singular;
  expect(seek(2)?.[2]).toBeCloseTo(Math.asin(Math.LN2), 7);
  expect(seek(0.7)).toBeUndefined();
});

test('the Hopf indicator takes a singular mass matrix', () => {
  // 2 x'' + (1 - λ) x' + 8 x = 0, with the spring's force as an unknown of its own.
  const problem = formulaProblem(3, ([x, speed, force, lambda]) => [
    speed.times(-1),
    speed.minus(speed.times(lambda)).plus(force),
    force.minus(x.times(8)),
  ]);
  const mass = ([x, speed]: Float64Array) => Float64Array.of(x, 2 * speed, 0);
  const [found] = hopfPointsNear({ ...problem, mass }, new Float64Array(4), [0, 5]);
  expect(found.point[3]).toBeCloseTo(1, 7);
  expect(found.radiansPerSecond).toBeCloseTo(2, 7);
  expect(found.growthSlope).toBeCloseTo(1 / 4, 4);
});
