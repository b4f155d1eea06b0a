import { describe, expect, test } from 'vitest';
import { dot, largest, patternless, plusScaled } from '../../analysis/algebra/vectors.js';
import { followBackbone } from '../../analysis/harmonic/backbone.js';
import { Balance } from '../../analysis/harmonic/balance.js';
import { dampingOf } from '../../analysis/harmonic/damping.js';
import { Floquet } from '../../analysis/harmonic/floquet.js';
import { followResponse } from '../../analysis/harmonic/response.js';
import { buildModel, dynamicModel } from '../../analysis/structures/build.js';
import { Integrator } from '../../analysis/transient/integrator.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';
import { oscillator } from './oscillator.js';

const TURN = 2 * Math.PI;
const SECTION = { widthMetres: 0.005, thicknessMetres: 0.001 };
const tine = (elementCount) =>
  buildModel(
    structurePlan.parse({
      type: 'frame',
      jointsMetres: [
        [0, 0],
        [0.06, 0],
      ],
      section: SECTION,
      material: 'steel',
      elementCount,
    }),
  );
const beam = (rest, modes) =>
  dynamicModel(
    structurePlan.parse({
      type: 'beam',
      lengthMetres: 0.2,
      ...SECTION,
      material: 'steel',
      bendingTerms: 6,
      ...rest,
    }),
    { modes },
  );
const listed = ({ points }) => points.filter(({ mark }) => mark === 'listed');
const drive = (model, level, ratio, law = 'mass') => ({
  load: Float64Array.of(level),
  damping: dampingOf(model, { law, ratio, radiansPerSecond: 1 }),
});

test.each([
  ['a frame', () => tine(2), [0, 1, 2, 3]],
  ['an arch', () => beam({ riseMetres: 0.002 }, [1, 2, 3]), [0, 1, 2, 4]],
  ['a flat beam', () => beam({}, [1, 2, 3]), [1, 3]],
])('the Jacobian and the series of %s are those of its residual', (_, build, harmonics) => {
  const model = build();
  const damping = dampingOf(model, {
    law: 'frequencyScaled',
    ratio: 0.2,
    radiansPerSecond: 2000,
    stiffnessSeconds: 1e-5,
  });
  const typical = { displacement: model.scales.map((scale) => scale / 5), radiansPerSecond: 2000 };
  const balance = new Balance(model, { harmonics, damping, load: model.pressure(), typical });
  const { size, scales } = balance;
  const terms = [0, 1, 2].map((seed) =>
    patternless(size + 1 + seed)
      .subarray(seed)
      .map((value, at) => (value * scales[at]) / 3),
  );
  const { factors, parameterColumn } = balance.linearise(terms[0]);
  const [step, expand] = [0.05, balance.expand()];
  const padded = [...terms, ...Array.from({ length: 12 }, () => new Float64Array(size + 1))];
  let sum = balance.residual(terms[0]);
  padded.slice(1).forEach((term, before) => {
    const linear = plusScaled(factors.multiply(term.subarray(0, size)), term[size], parameterColumn);
    const whole = before > 0 ? plusScaled(linear, 1, expand(padded.slice(0, before + 1))) : linear;
    sum = plusScaled(sum, step ** (before + 1), whole);
  });
  const exact = balance.residual(plusScaled(plusScaled(terms[0], step, terms[1]), step ** 2, terms[2]));
  expect(largest(plusScaled(sum, -1, exact)) / largest(exact)).toBeLessThan(1e-11);
});

describe('Duffing’s oscillator', () => {
  const model = oscillator(1);

  test.each(['pade', 'series', 'pitcon'])('has the period of its elliptic integral by %s', (method) => {
    const harmonics = [1, 3, 5, 7, 9, 11];
    const [point] = listed(followBackbone(model, { harmonics, amplitudesMetres: [2], stepping: { method } }));
    // The arithmetic-geometric mean of √(1 + A²) and √(1 + A² / 2).
    let [a, b] = [Math.sqrt(5), Math.sqrt(3)];
    for (let pass = 0; pass < 6; pass++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
    expect(TURN * point.hertz).toBeCloseTo(a, 6);
    expect(point.joules).toBeCloseTo(6, 5);
  });

  test.each([[[1]], [[1, 3, 5]], [[0, 1, 2, 3]]])(
    'is unstable just between its folds, with harmonics %j',
    (harmonics) => {
      const { points, balance } = followResponse(model, {
        ...drive(model, 0.1, 0.02),
        harmonics,
        fromHertz: 0.7 / TURN,
        toHertz: 2 / TURN,
      });
      const floquet = new Floquet(balance);
      const folds = points.flatMap(({ mark }, at) => (mark === 'fold' ? [at] : []));
      expect(folds).toHaveLength(2);
      expect(points.map(({ point }) => floquet.growthPerCycle(point) > 0)).toEqual(
        points.map((_, at) => at > folds[0] && at < folds[1]),
      );
      for (const at of folds) {
        expect(Math.max(...floquet.exponents(points[at].point).map(({ real }) => real))).toBeCloseTo(0, 7);
      }
    },
  );

  test('is found on all three branches, though its peak lies beyond the range', () => {
    const hertz = 1.4 / TURN;
    const found = followResponse(model, {
      ...drive(model, 0.1, 0.002),
      harmonics: [1],
      fromHertz: 0.1,
      toHertz: 1.5 / TURN,
      hertz: [hertz],
    });
    const amplitudes = listed(found).map(({ amplitudeMetres }) => amplitudeMetres);
    expect(new Set(amplitudes.map((value) => value.toFixed(3))).size).toBe(3);
    for (const size of amplitudes) {
      expect(size * Math.hypot(1 - 1.4 ** 2 + 0.75 * size ** 2, 0.004 * 1.4)).toBeCloseTo(0.1, 8);
    }
  });

  test.each([1, 1.02])('is found in phase with its drive, undamped, from %f times its pitch', (from) => {
    const found = followResponse(model, {
      ...drive(model, 0.1, 0),
      harmonics: [1, 3],
      fromHertz: from / TURN,
      toHertz: 1.1 / TURN,
      hertz: [1.05 / TURN],
    });
    expect(listed(found).map(({ harmonics }) => harmonics[0].cosineMetres.toFixed(1))).toEqual(['0.6']);
  });

  test('rings at its third harmonic near a third of its pitch', () => {
    const { points } = followResponse(model, {
      ...drive(model, 0.15, 0.01),
      fromHertz: 0.25 / TURN,
      toHertz: 0.5 / TURN,
    });
    const found = points.filter(({ mark }) => mark === 'superharmonic');
    expect(found.map(({ partner }) => partner.harmonic)).toEqual([3]);
    expect(3 * TURN * found[0].hertz).toBeCloseTo(1.02, 1);
  });
});

test.each([
  ['mass', 2 * 0.05 * 2],
  ['modal', 2 * 0.05 * 2],
  ['stiffness', 2 * 0.05 * 2],
  ['frequencyScaled', 2 * 0.05],
])('a linear oscillator with %s damping has its textbook response and decay', (law, loss) => {
  const model = oscillator(0);
  const found = followResponse(model, {
    ...drive(model, 1, 0.05, law),
    fromHertz: 0.2,
    toHertz: 0.4,
    hertz: [2 / TURN],
  });
  const [{ amplitudeMetres, point }] = listed(found);
  expect(amplitudeMetres).toBeCloseTo(1 / Math.hypot(3, loss), 9);
  expect(new Floquet(found.balance).exponents(point)[0].real).toBeCloseTo(-loss / 8, 7);
});

test('a well that is soft on one side ends its backbone at the barrier, and keeps its points', () => {
  const { points, stopped } = followBackbone(oscillator(0, 1), { toMetres: 3, stepping: { mostSteps: 40 } });
  expect(stopped).toBeDefined();
  expect(points.length).toBeGreaterThan(10);
  expect(points[5].cents).toBeLessThan(0);
});

describe('direct time integration', () => {
  /** Releases the motion's turning point, and times its return to rest at the place. */
  function centsOff(model, { balance, place }, { point, hertz }, steps) {
    const displacement = balance.basis.sum(point, balance.basis.valuesAt(0));
    const integrator = new Integrator(model, {
      stepSeconds: 1 / (hertz * steps),
      displacement,
      spectralRadius: 0.9,
    });
    const probe = model.probe(place);
    const crossings = [];
    for (let step = 0, last = dot(probe, displacement); crossings.length < 3; step++) {
      integrator.step();
      const now = dot(probe, integrator.displacement);
      if (now * last < 0) crossings.push(step + last / (last - now));
      last = now;
    }
    return 1200 * Math.log2(steps / (crossings[2] - crossings[0]));
  }

  test.each([
    ['a clamped beam', () => beam({}, [1, 3, 5]), 1, 0.0015, 500],
    ['an arch', () => beam({ riseMetres: 0.001 }, [1, 3, 5]), 1, 0.001, 100],
    ['a tine’s second mode', () => tine(6), 2, 0.004, 20],
  ])('agrees with the backbone of %s', (_, build, mode, metres, leastCents) => {
    const model = build();
    const backbone = followBackbone(model, { mode, amplitudesMetres: [metres] });
    const [point] = listed(backbone);
    expect(Math.abs(point.cents)).toBeGreaterThan(leastCents);
    expect(Math.abs(centsOff(model, backbone, point, 400))).toBeLessThan(0.3);
  });

  test('grows a disturbance at the rate of the Floquet multiplier', () => {
    const model = beam({}, [1, 2, 3]);
    const backbone = followBackbone(model, { amplitudesMetres: [0.0021] });
    const [{ point, hertz }] = listed(backbone);
    const growth = new Floquet(backbone.balance).growthPerCycle(point);
    const displacement = backbone.balance.basis.sum(point, backbone.balance.basis.valuesAt(0));
    displacement[1] = 1e-12 * displacement[0];
    const integrator = new Integrator(model, { stepSeconds: 1 / (200 * hertz), displacement });
    const sizes = Array.from({ length: 16 }, () => {
      for (let step = 0; step < 200; step++) integrator.step();
      return Math.hypot(integrator.displacement[1], integrator.velocity[1] / (2 * TURN * hertz));
    });
    expect(growth).toBeGreaterThan(0.1);
    expect(Math.log(sizes[15] / sizes[11]) / 4 / Math.log1p(growth)).toBeCloseTo(1, 1);
  });
});

test('a frame’s stability flips at its folds too', () => {
  const model = tine(5);
  const { linearHertz } = followBackbone(model, { mode: 2, toMetres: 1e-4 });
  const damping = dampingOf(model, { law: 'mass', ratio: 0.01, radiansPerSecond: TURN * linearHertz });
  const load = model.probe([0.06]).map((weight) => 6 * weight);
  const { points, balance } = followResponse(model, {
    mode: 2,
    load,
    damping,
    fromHertz: 0.9 * linearHertz,
    toHertz: linearHertz,
  });
  const floquet = new Floquet(balance);
  const folds = points.flatMap(({ mark }, at) => (mark === 'fold' ? [at] : []));
  expect(folds).toHaveLength(2);
  const unstable = folds.map((at) =>
    [at - 1, at + 1].map((side) => floquet.growthPerCycle(points[side].point) > 0),
  );
  expect(unstable).toEqual([
    [false, true],
    [true, false],
  ]);
});
