import { describe, expect, test } from 'vitest';
import { dot, largest, patternless, plusScaled, scaled } from '../../analysis/algebra/vectors.js';
import { withStops } from '../../analysis/continuation/contact.js';
import { followPath, switchBranch } from '../../analysis/continuation/follow.js';
import { formulaProblem } from '../../analysis/continuation/formula-problem.js';
import { formulasFromText } from '../../analysis/continuation/formula-text.js';
import { followStiffness } from '../../analysis/continuation/indicator.js';
import { buildModel } from '../../analysis/structures/build.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';

/** In x, then y if there are two, then p. */
const problemOf = (...texts) =>
  formulaProblem(
    texts.length,
    formulasFromText(
      texts.map((text) => ['it', text]),
      [...['x', 'y'].slice(0, texts.length), 'p'],
      {},
    ),
  );
const endOf = ({ points }) => points.at(-1).point;
const gap = (a, b) => largest(plusScaled(a, -1, b));
const S_CURVE = problemOf('x^3 - 3*y = p', 'y = x');

describe.each(['series', 'pade', 'ritz', 'pitcon'])('%s', (method) => {
  test('passes both folds of an S, and meets targets in order', () => {
    const path = followPath(S_CURVE, [-3.1, -3, -18], {
      method,
      samplesPerStep: 5,
      limits: [{ of: 2 }],
      targets: [
        { of: 2, value: 1.999 },
        { of: ([x]) => Math.exp(x), value: 10, stop: true },
      ],
      bifurcations: true,
    });
    expect(path.end).toBe('reached');
    expect(path.events.map(({ kind }) => kind[0]).join('')).toBe('tltltt');
    expect(gap(path.events[1].point, [-1, -1, 2])).toBeLessThan(1e-8);
    expect(gap(path.events[3].point, [1, 1, -2])).toBeLessThan(1e-8);
    expect(endOf(path)[0]).toBeCloseTo(Math.LN10, 9);
    for (const [at, { point }] of path.points.entries()) {
      expect(largest(S_CURVE.residual(point))).toBeLessThan(1e-3);
      if (at > 0) expect(point[0]).toBeGreaterThan(path.points[at - 1].point[0]);
    }
  });

  test('starts on a fold, whose Jacobian is zero, and ends when it is back there', () => {
    const path = followPath(problemOf('x^2 + p^2 = 1'), [0, 1], { method, limits: [{ of: 1 }] });
    expect(path.end).toBe('closed');
    expect(gap(path.events[0].point, [0, -1])).toBeLessThan(1e-8);
  });

  test('goes straight over a crossing, and can turn off there', () => {
    const problem = problemOf('(x - sin(p)) * (x + p - 2)');
    const path = followPath(problem, [0, 0], {
      method,
      bifurcations: true,
      targets: [{ of: 1, value: 3, stop: true }],
    });
    expect(endOf(path)[0]).toBeCloseTo(Math.sin(3), 9);
    expect(path.events[0].point[1]).toBeCloseTo(1.10606016, 4);
    const targets = [-2, 4].map((value) => ({ of: 1, value, stop: true }));
    const ends = [1, -1].map(
      (side) => endOf(switchBranch(problem, path.events[0], side, { method, targets }))[0],
    );
    expect(gap(Float64Array.from(ends).sort(), [-2, 4])).toBeLessThan(1e-8);
  });

  test('follows the branch of a pitchfork all the way round', () => {
    const problem = problemOf('x * (p - y - 1) = x^3', 'y = p^2 / 10');
    const [crossing] = followPath(problem, [0, 0, 0], { method, bifurcations: 'stop' }).events;
    expect(crossing.point[2]).toBeCloseTo(5 - Math.sqrt(15), 5);
    const branch = switchBranch(problem, crossing, 1, { method, limits: [{ of: 0 }] });
    expect(branch.end).toBe('closed');
    expect(branch.events.map(({ point }) => point[0] ** 2)).toEqual([
      expect.closeTo(1.5, 8),
      expect.closeTo(1.5, 8),
    ]);
  });

  test('keeps its points when it stalls at the edge of the equations', () => {
    const path = followPath(problemOf('x = (1 - p)^1.5'), [1, 0], { method });
    expect(path).toMatchObject({ end: 'stalled', stopped: expect.stringContaining('stalled after') });
    expect(endOf(path)[1]).toBeCloseTo(1, 4);
  });
});

test.each([
  [['x + y = p', '2*x + 2*y = 2*p'], [0, 0, 0], 'singular', 'more than one direction'],
  [['x^2 + p^2 + 1'], [1, 0], 'stalled', 'no solution near the start'],
  [['log(x) = p'], [-1, 0], 'stalled', 'no finite value'],
  [['x = p'], [0, 0], 'stalled', 'runs off to infinity'],
])('%j ends with a reason', (texts, start, end, reason) => {
  expect(followPath(problemOf(...texts), start)).toMatchObject({
    end,
    stopped: expect.stringContaining(reason),
  });
});

test('reports each step, and stops when cancelled or out of steps', () => {
  const counts = [];
  const path = followPath(S_CURVE, [-3, -3, -18], {
    onStep: ({ steps }) => counts.push(steps.length),
    cancelled: () => counts.length === 2,
  });
  expect([counts, path.end, path.points.length]).toEqual([[1, 2], 'cancelled', 3]);
  expect(followPath(S_CURVE, [-3, -3, -18], { mostSteps: 1 }).stopped).toContain('had not ended');
});

test('a series in the parameter cannot pass its fold', () => {
  const path = followPath(S_CURVE, [-3, -3, -18], { method: 'series', parameter: 2 });
  expect(path.end).toBe('stalled');
  expect(endOf(path)[2]).toBeCloseTo(2, 5);
});

test('a series whose last term vanishes still has a finite step', () => {
  for (const rule of [{}, { residualTolerance: 1e-6 }]) {
    for (const order of [10, 11]) {
      const [step] = followPath(problemOf('x + x^3 = p'), [0, 0], {
        method: 'series',
        order,
        mostSteps: 1,
        ...rule,
      }).steps;
      const [x, p] = step.at(step.length);
      expect(Math.abs(x + x ** 3 - p)).toBeLessThan(1e-5);
      expect(step.length).toBeGreaterThan(0.1);
    }
  }
});

test('Padé steps are fewer than series steps, even with fewer unknowns than terms', () => {
  const count = (method) =>
    followPath(S_CURVE, [-3, -3, -18], { method, targets: [{ of: 0, value: 3, stop: true }] }).steps.length;
  expect(count('pade')).toBeLessThan(count('series'));
});

test('projection makes the equation that it projects on hold exactly', () => {
  const problem = problemOf('sinh(x) = p');
  const [step] = followPath(problem, [0, 0], {
    method: 'series',
    order: 3,
    tolerance: 0.01,
    projectLoad: true,
    mostSteps: 1,
  }).steps;
  expect(largest(problem.residual(step.at(1)))).toBeLessThan(1e-14);
});

test('the stiffness indicator vanishes at folds and at bifurcations', () => {
  const zeros = (problem, start, until) =>
    followStiffness(problem, Float64Array.from(start), { until }).critical.map(({ point }) => point[2]);
  expect(zeros(S_CURVE, [-3, -3, -18], ([x]) => x > 2)).toEqual([
    expect.closeTo(2, 5),
    expect.closeTo(-2, 5),
  ]);
  expect(
    zeros(problemOf('x * (p - y - 1) = x^3', 'y = p^2 / 10'), [0, 0, 0], (point) => point[2] > 9),
  ).toEqual([-1, 1].map((sign) => expect.closeTo(5 + sign * Math.sqrt(15), 5)));
});

test('a stop’s energy, force and stiffness agree', () => {
  const beam = buildModel(
    structurePlan.parse({
      type: 'beam',
      lengthMetres: 0.1,
      widthMetres: 0.01,
      thicknessMetres: 0.001,
      material: 'steel',
      bendingTerms: 2,
    }),
  );
  const weights = beam.probe([0.04]);
  const model = withStops(beam, [{ weights, clearanceMetres: 1e-4, softnessNewtons: 50 }]);
  const state = scaled(weights, 6e-5 / dot(weights, weights));
  const move = patternless(model.size).map((value, at) => 1e-6 * value * model.scales[at]);
  const [ahead, behind] = [1, -1].map((way) => plusScaled(state, way, move));
  expect((model.energy(ahead) - model.energy(behind)) / (2 * dot(model.force(state), move))).toBeCloseTo(
    1,
    6,
  );
  const change = new Float64Array(model.size);
  model.tangent(state).multiply(scaled(move, 2), change);
  expect(gap(plusScaled(model.force(ahead), -1, model.force(behind)), change) / largest(change)).toBeLessThan(
    1e-6,
  );
  expect(largest(model.force(scaled(state, 2)))).toBeNaN();
});
