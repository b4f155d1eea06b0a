import { describe, expect, test } from 'vitest';
import { lowestModes } from '../../analysis/elements/modes.js';
import { frameModel } from '../../analysis/structures/frame/frame-model.js';
import { framePlan } from '../../engine/plans/frame-plan.js';

const ROD = { type: 'frame', material: 'steel', section: { diameterMetres: 0.002 } };
const BENDING = (210e9 * Math.PI * 0.002 ** 4) / 64;
const KILOGRAMS_PER_METRE = (7800 * Math.PI * 0.002 ** 2) / 4;
const build = (fields) => frameModel(framePlan.parse({ ...ROD, ...fields }));
const STRAIGHT = {
  jointsMetres: [
    [0, 0],
    [1, 0],
  ],
};

function radiansOf(model, count, shiftHertz = 0) {
  const rows = Int32Array.from({ length: model.size }, (_, row) => row);
  const stiffness = model.tangent(new Float64Array(model.size));
  const modes = lowestModes({ stiffness, mass: model.mass, rows }, count, { shiftHertz });
  return modes.map(({ hertz }) => (2 * Math.PI * hertz) / Math.sqrt(BENDING / KILOGRAMS_PER_METRE));
}

const times = (matrix, vector) => {
  const product = new Float64Array(vector.length);
  matrix.multiply(vector, product);
  return product;
};
const gap = (a, b) => Math.hypot(...a.map((value, at) => value - b[at])) / Math.hypot(...b);

describe('a bent, tapered frame far from rest', () => {
  const model = build({
    jointsMetres: [
      [0, 0],
      [0.03, 0.02],
      [0.05, -0.01],
    ],
    members: [
      { from: 0, to: 1, arcDegrees: 70 },
      { from: 2, to: 1, endSection: { diameterMetres: 0.004 } },
    ],
    elementCount: 3,
  });
  const vector = (seed) => model.scales.map((scale, at) => scale * Math.sin(seed * (at + 1) ** 2));
  const terms = [1, 2, 3, 4].map(vector);
  const along = (step, count = 2) =>
    terms[0].map((_, at) =>
      terms.slice(0, count).reduce((sum, term, order) => sum + term[at] * step ** order, 0),
    );

  test('its force is the gradient of its energy, and its tangent the derivative of that', () => {
    const step = 1e-6;
    const work = model.force(terms[0]).reduce((sum, value, at) => sum + value * terms[1][at], 0);
    expect((model.energy(along(step)) - model.energy(along(-step))) / (2 * step * work)).toBeCloseTo(1, 7);
    const behind = model.force(along(-step));
    const slope = model.force(along(step)).map((value, at) => (value - behind[at]) / (2 * step));
    expect(gap(times(model.tangent(terms[0]), terms[1]), slope)).toBeLessThan(1e-8);
  });

  test('its series sums to its force', () => {
    const [step, expand, tangent] = [0.1, model.expand(), model.tangent(terms[0])];
    const padded = Array.from({ length: 18 }, (_, order) => terms[order] ?? new Float64Array(model.size));
    let sum = model.force(terms[0]);
    for (let order = 1; order < padded.length; order++) {
      const [linear, rest] = [times(tangent, padded[order]), order > 1 && expand(padded.slice(0, order))];
      sum = sum.map((value, at) => value + step ** order * (linear[at] + (rest ? rest[at] : 0)));
    }
    expect(gap(sum, model.force(along(step, 4)))).toBeLessThan(1e-12);
  });
});

test('a cantilever has its textbook pitch in any direction', () => {
  const [level] = radiansOf(build(STRAIGHT), 1);
  expect(level).toBeCloseTo(3.516, 2);
  expect(
    radiansOf(
      build({
        jointsMetres: [
          [1, 1],
          [0.4, 1.8],
        ],
      }),
      1,
    )[0],
  ).toBeCloseTo(level, 6);
});

test('a pin and a roller give π², and a weight as heavy as the cantilever at its tip 1.557', () => {
  const supports = [
    { joint: 0, holds: ['x', 'y'] },
    { joint: 1, holds: ['y'] },
  ];
  expect(radiansOf(build({ ...STRAIGHT, supports, elementCount: 80 }), 1)[0]).toBeCloseTo(Math.PI ** 2, 2);
  const masses = [{ joint: 1, kilograms: KILOGRAMS_PER_METRE }];
  expect(radiansOf(build({ ...STRAIGHT, masses }), 1)[0]).toBeCloseTo(1.557, 2);
});

test('a free ring has the pitch of Hoppe’s formula, and a narrow band', () => {
  const ring = build({
    jointsMetres: [
      [1, 0],
      [-1, 0],
    ],
    members: [
      { from: 0, to: 1, arcDegrees: 180 },
      { from: 1, to: 0, arcDegrees: 180 },
    ],
    supports: [],
    elementCount: 60,
  });
  expect(radiansOf(ring, 4, 1)[3] / (6 / Math.sqrt(5))).toBeCloseTo(1, 2);
  expect(ring.mass.reach).toBeLessThan(12);
  expect(gap(ring.probe([0, 1]), ring.probe([0, 1], [0, -2]))).toBeLessThan(1e-9);
});

test('a pressure bends a cantilever by q L⁴ / 8 E I', () => {
  const model = build(STRAIGHT);
  const [stiffness, bent] = [model.tangent(new Float64Array(model.size)), model.pressure()];
  stiffness.factor();
  stiffness.solve(bent);
  const tip = model.probe([1]).reduce((sum, weight, at) => sum + weight * bent[at], 0);
  expect(tip / (0.002 / (8 * BENDING))).toBeCloseTo(1, 3);
});

test.each([
  [{ members: [{ from: 0, to: 2 }] }, /counted from 0 to 1/],
  [
    {
      members: [
        { from: 0, to: 1 },
        { from: 1, to: 1 },
      ],
    },
    /apart/,
  ],
  [
    {
      jointsMetres: [
        [0, 0],
        [1, 0],
        [2, 0],
      ],
      members: [{ from: 0, to: 1 }],
    },
    /end of no member/,
  ],
  [
    {
      jointsMetres: [
        [0, 0],
        [1, 0],
        [2, 0],
      ],
      elementCount: 1500,
    },
    /3000 elements/,
  ],
  [{ masses: [{ joint: 5, kilograms: 1 }] }, /counted from 0/],
  [{ elementCount: 1, supports: [{ joint: 0 }, { joint: 1 }] }, /nothing free to move/],
])('a frame with %j is refused', (fields, message) => {
  expect(() => build({ ...STRAIGHT, ...fields })).toThrow(message);
});

test('a place off the frame is refused', () => {
  expect(() => build(STRAIGHT).probe([0.5, 0.1])).toThrow(/not on the frame/);
});
