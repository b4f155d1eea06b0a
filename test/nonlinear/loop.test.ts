// The loop closes: what the engine plays is what harmonic balance and time integration compute.
import { describe, expect, test } from 'vitest';
import { axis, dot } from '../../analysis/algebra/vectors.js';
import { bakeModes } from '../../analysis/bake/nonlinear-baker.js';
import { followBackbone } from '../../analysis/harmonic/backbone.js';
import { ModalModel } from '../../analysis/reduction/modal-model.js';
import { type Reduction, reduce } from '../../analysis/reduction/reduce.js';
import { dynamicModel } from '../../analysis/structures/build.js';
import type { Model } from '../../analysis/structures/model.js';
import { Integrator } from '../../analysis/transient/integrator.js';
import { type BakedModes, bakeablePlan, reductionPlan } from '../../engine/families/nonlinear-schema.js';
import type { ModalResonator } from '../../engine/resonators/modal-resonator.js';
import { Placement } from '../../engine/resonators/placement.js';
import { unpackRows } from '../../engine/resonators/stored.js';
import { centsBetween, pitchErrorCents } from '../support/analysis.js';
import { factoryPreset, play } from '../support/playing.js';
import { bakedPartOf, released } from './rig.js';

const STRING = {
  type: 'string',
  lengthMetres: 0.65,
  kilogramsPerMetre: 0.002,
  stretchNewtons: 40000,
  inharmonicity: 1e-4,
};
const CASES = [
  {
    name: 'the engine’s own string',
    structure: { ...STRING, tensionNewtons: 70 },
    own: { ...STRING, tensionNewtons: 70, polarisations: 1 },
    sides: [0.65],
    metres: [0.002, 0.006, 0.012],
  },
  { name: 'a baked string', structure: { ...STRING, tensionNewtons: 70 }, sides: [0.65], metres: [0.012] },
  {
    name: 'a clamped beam',
    structure: {
      type: 'beam',
      lengthMetres: 0.2,
      widthMetres: 0.01,
      thicknessMetres: 0.001,
      material: 'steel',
    },
    sides: [0.2],
    metres: [0.0003, 0.0007, 0.0012],
  },
  {
    name: 'a clamped plate',
    structure: {
      type: 'plate',
      outline: { shape: 'rectangle', lengthMetres: 0.3, widthMetres: 0.24, centreMetres: [0.15, 0.12] },
      thicknessMetres: 0.001,
      material: 'aluminium',
    },
    reduction: { modeCount: 32, squareCount: 48 },
    sides: [0.3, 0.24],
    metres: [0.0002, 0.0005, 0.0008],
  },
];

/** The engine's modes that make up a model's deflection. They are orthogonal, so each is found alone. */
function projected(
  resonator: ModalResonator,
  model: Model,
  displacement: Float64Array,
  sides: number[],
  counts: number[],
) {
  const [along, across] = counts.map((count) =>
    Array.from({ length: count - 2 }, (_, at) => (at + 1) / (count - 1)),
  );
  const places = along.flatMap((x) => (sides.length > 1 ? across.map((y) => [x, y]) : [[x]]));
  const shapes = places.map(([position, across = 0.5]) =>
    resonator.shapeAt(Object.assign(new Placement(), { position, across })),
  );
  const metres = Float64Array.from(places, (place) =>
    dot(model.probe(place.map((share, at) => share * sides[at])), displacement),
  );
  return shapes[0].slice(0, 32).map((_, mode) => {
    const shape = Float64Array.from(shapes, (values) => values[mode]);
    return dot(shape, metres) / dot(shape, shape);
  });
}

/** From the first mode's crossings of zero, over some periods of 400 steps. */
function integratedHertz(model: Model, displacement: Float64Array, nearHertz: number) {
  const stepSeconds = 1 / (400 * nearHertz);
  const integrator = new Integrator(model, { stepSeconds, displacement });
  const crossings: number[] = [];
  while (crossings.length < 3) {
    const before = integrator.displacement[0];
    integrator.step();
    const after = integrator.displacement[0];
    if (before * after < 0) crossings.push(integrator.seconds - (stepSeconds * after) / (after - before));
  }
  return 1 / (crossings[2] - crossings[0]);
}

describe.each(CASES)('$name', ({ structure, own, reduction = {}, sides, metres }) => {
  test('follows its backbone, and direct integration, within 2 cents', () => {
    const plan = bakeablePlan.parse(structure);
    const model = dynamicModel(plan, { leadMode: 1, modeCount: 8 });
    const { points, balance } = followBackbone(model, { amplitudesMetres: metres });
    const listed = points.filter(({ mark }) => mark === 'listed');
    expect(listed).toHaveLength(metres.length);
    expect(listed.at(-1)?.cents, 'the glide put to the test').toBeGreaterThan(150);
    const modes = own ? undefined : bakeModes(plan, reductionPlan.parse(reduction), () => {});
    const part = own ?? { type: 'nonlinear', structure, reduction, modes, naturalKey: 60 };
    const counts = [modes?.columns ?? 257, modes?.lines ?? 1];
    for (const [at, { point, hertz, cents }] of listed.entries()) {
      const { basis } = balance;
      const start = basis.sum(
        point,
        Float64Array.from(basis.terms, ({ sine }) => (sine ? 0 : 1)),
      );
      const direct = integratedHertz(model, start, hertz);
      for (const sampleRateHertz of at === listed.length - 1 ? [22050, 48000, 192000] : [48000]) {
        const { engine } = released(part, (resonator) => projected(resonator, model, start, sides, counts), {
          sampleRateHertz,
        });
        const error = pitchErrorCents(play(engine, [], 0.5, { sampleRateHertz }), 0, 0.5, hertz);
        const label = `cents, at a glide of ${cents.toFixed(0)} and ${sampleRateHertz} Hz`;
        expect(Math.abs(error), label).toBeLessThan(2);
        expect(Math.abs(error + centsBetween(hertz, direct)), label).toBeLessThan(2);
      }
    }
  });
});

test('the kalimba’s tine follows the exact beam’s backbone, faint as that is', () => {
  const part = bakedPartOf(factoryPreset('kalimba'));
  const { validMetres, shapes } = part.modes as BakedModes;
  const { hertz, cents } = followBackbone(dynamicModel(part.structure), { toMetres: validMetres }).points.at(
    -1,
  ) ?? { hertz: 0, cents: 0 };
  const { engine } = released({ ...part, naturalKey: 60 }, () => [validMetres / shapes.peaks[0]]);
  const error = pitchErrorCents(play(engine, [], 1), 0, 1, hertz);
  expect(Math.abs(error)).toBeLessThan(Math.abs(cents) / 5);
});

/** The stored squares as a model of unit masses, which saves baking a large gong again. */
function storedModel({ hertz, squares: packed, kilograms, unitMetres }: BakedModes) {
  const size = hertz.length;
  const units = hertz.map((value) => (unitMetres * Math.sqrt(kilograms / 2) * hertz[0]) / value);
  const bending = new Float64Array(size * size);
  const squares = unpackRows(packed).map((row) => {
    const linear = row.slice(-size).map((value, mode) => value / units[mode]);
    const quadratic = new Float64Array(size * size);
    for (let first = 0, at = 0; first < size; first++) {
      for (let second = 0; second < size; second++) {
        bending[first * size + second] -= linear[first] * linear[second];
        if (second < first) continue;
        const half = row[at++] / (2 * units[first] * units[second]);
        quadratic[first * size + second] += half;
        quadratic[second * size + first] += half;
      }
    }
    return { linear, quadratic };
  });
  for (const [mode, value] of hertz.entries()) bending[mode * (size + 1)] += (2 * Math.PI * value) ** 2;
  return new ModalModel({
    hertz: Float64Array.from(hertz),
    bending,
    squares,
    scales: Float64Array.from(units),
    flat: false,
  } as Reduction);
}

test.each([
  { name: 'opera-gong', mode: 0, metres: 0.00022, seconds: 0.008, stride: 1 },
  { name: 'gong', mode: 6, metres: 0.0015, seconds: 0.025, stride: 4 },
])('$name moves as the energy-momentum integrator says', ({ name, mode, metres, seconds, stride }) => {
  const part = bakedPartOf(factoryPreset(name));
  const modes = part.modes as BakedModes;
  const model =
    modes.hertz.length > 32 ? storedModel(modes) : new ModalModel(reduce(part.structure, part.reduction));
  const rootMass = Math.sqrt(modes.kilograms / 2);
  const runWith = (nonlinearity: number) => {
    const fields = { naturalKey: 60, detuneCents: 0, denseModes: { count: 0 }, nonlinearity };
    return released({ ...part, ...fields }, () => axis(model.size, mode, metres));
  };
  const runs = [1, 0].map((nonlinearity) => ({ ...runWith(nonlinearity), error: 0 }));
  const integrator = new Integrator(model, {
    stepSeconds: stride / 48000,
    displacement: axis(model.size, mode, metres * rootMass),
  });
  let swing = 0;
  while (integrator.seconds < seconds) {
    integrator.step();
    swing = Math.max(swing, Math.hypot(...integrator.displacement) / rootMass);
    for (const run of runs) {
      play(run.engine, [], stride / 48000);
      const gaps = integrator.displacement.map((value, at) => value / rootMass - run.resonator.bank.rows[at]);
      run.error = Math.max(run.error, Math.hypot(...gaps));
    }
  }
  expect(runs[0].error / swing, 'as a share of the largest displacement').toBeLessThan(0.03);
  expect(runs[1].error / swing, 'with the coupling off').toBeGreaterThan(0.5);
});
