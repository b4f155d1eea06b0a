import { expect, test } from 'vitest';
import { BandMatrix } from '../../analysis/algebra/band-matrix.js';
import { axis, dot, patternless, scaled } from '../../analysis/algebra/vectors.js';
import { STRETCHED_MASS } from '../../analysis/reference/stretched-mass.js';
import { dynamicModel } from '../../analysis/structures/build.js';
import { shellModel } from '../../analysis/structures/shell/model.js';
import { inner } from '../../analysis/structures/shell/space.js';
import { Integrator } from '../../analysis/transient/integrator.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';
import { shell } from './plans.js';

const run = (integrator: Integrator, steps: number) => {
  for (let step = 0; step < steps; step++) integrator.step();
  return integrator;
};

test('the modes of an arch, pushed far and damped, keep their books', () => {
  const arch = {
    type: 'beam',
    lengthMetres: 0.3,
    widthMetres: 0.02,
    thicknessMetres: 0.001,
    riseMetres: 0.001,
  };
  const model = dynamicModel(structurePlan.parse({ ...arch, material: 'steel' }), { modeCount: 6 });
  const damping = new BandMatrix(model.size, 0);
  damping.entries.fill(20);
  const place = model.probe([0.11]);
  const load = (seconds: number) => scaled(place, -60 * Math.sin(600 * seconds));
  const integrator = new Integrator(model, { stepSeconds: 5e-5, damping, load });
  let furthest = 0;
  for (let step = 0; step < 400; step++)
    furthest = Math.max(furthest, -dot(place, run(integrator, 1).displacement));
  expect(furthest, 'metres, through the arch and beyond').toBeGreaterThan(0.002);
  expect(integrator.lostJoules).toBeGreaterThan(0.01 * integrator.suppliedJoules);
  expect((integrator.storedJoules() + integrator.lostJoules) / integrator.suppliedJoules).toBeCloseTo(1, 11);
});

test('a free strip that tumbles as it rings keeps its energy and its angular momentum', () => {
  const model = shellModel(
    shell({
      surface: { shape: 'strip', lengthMetres: 0.2, widthMetres: 0.05 },
      thicknessMetres: 0.004,
      elementsAlong: 2,
      elementsAcross: 1,
    }),
  );
  /** The velocities of a turn about y, at one radian a second. */
  const turning = (displacement: Float64Array) => {
    const velocity = new Float64Array(model.size);
    for (const { position, normal, moves, tilts } of model.mesh.nodes) {
      for (const [rest, freedoms] of [
        [position, moves],
        [normal, tilts],
      ] as const) {
        const [x, , z] = rest.map((part, way) => part + displacement[freedoms[way].row]);
        for (const { row, direction } of freedoms) velocity[row] = inner(direction, [z, 0, -x]);
      }
    }
    return velocity;
  };
  const shake = patternless(model.size);
  const velocity = turning(new Float64Array(model.size)).map((value, row) => 100 * value + shake[row]);
  const integrator = new Integrator(model, { stepSeconds: 1e-4, velocity });
  const momentum = () => dot(turning(integrator.displacement), model.mass.times(integrator.velocity));
  const before = [integrator.storedJoules(), momentum()];
  run(integrator, 100);
  expect(dot(model.probe([0.2, 0]), integrator.displacement), 'metres that its end has dropped').toBeLessThan(
    -0.1,
  );
  expect(integrator.storedJoules() / before[0]).toBeCloseTo(1, 10);
  expect(momentum() / before[1]).toBeCloseTo(1, 10);
});

test('a spectral radius below 1 damps a motion too fast for the step, and spares a slow one', () => {
  const kept = (stepSeconds: number) => {
    const integrator = new Integrator(STRETCHED_MASS, {
      stepSeconds,
      spectralRadius: 0.6,
      displacement: [1e-3],
    });
    const before = integrator.storedJoules();
    return run(integrator, 50).storedJoules() / before;
  };
  expect(kept(0.05)).toBeGreaterThan(0.999);
  expect(kept(20)).toBeLessThan(1e-6);
});

test('a step too long for its series is refused, and changes nothing', () => {
  const integrator = new Integrator(STRETCHED_MASS, { stepSeconds: 3, velocity: [20] });
  expect(() => integrator.step()).toThrow(/does not converge; take shorter steps/);
  expect([integrator.seconds, ...integrator.displacement, ...integrator.velocity]).toEqual([0, 0, 20]);
  expect(() => new Integrator(STRETCHED_MASS, { stepSeconds: 1, velocity: axis(2, 0) })).toThrow(
    /1 unknowns/,
  );
});
