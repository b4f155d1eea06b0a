import { expect, test } from 'vitest';
import { dot, largest, patternless, plusScaled } from '../../analysis/algebra/vectors.js';
import { sumSeries } from '../../analysis/continuation/series.js';
import { NaturalModes } from '../../analysis/structures/natural-modes.js';
import { shellModel } from '../../analysis/structures/shell/model.js';
import { inner } from '../../analysis/structures/shell/space.js';
import { shellPlan } from '../../engine/plans/shell-plan.js';
import { shell } from './plans.js';

/** Curved both ways, with a pole and every kind of grip. */
const gripped = shellModel(
  shell({
    surface: { shape: 'cap', radiusMetres: 0.05, heightMetres: 0.02, sectorDegrees: 80 },
    material: 'maple',
    edges: { firstSide: 'symmetry', secondSide: 'clamped' },
    loads: [
      { type: 'turn', edge: 'end', degrees: 10 },
      { type: 'shift', edge: 'secondSide', metres: [0, 0.001, 0.001] },
    ],
    elementsAlong: 2,
    elementsAcross: 2,
  }),
);
const rough = (seed: number) =>
  patternless(gripped.size + seed)
    .slice(seed)
    .map((value, row) => value * gripped.scales[row]);
const gap = (a: Float64Array, b: Float64Array) => largest(plusScaled(a, -1, b)) / largest(b);

test('the force is the gradient of the energy, and the tangent that of the force', () => {
  const [state, way, step] = [rough(0), rough(3), 1e-5];
  const [ahead, behind] = [step, -step].map((share) => plusScaled(state, share, way));
  const slope = (gripped.energy(ahead) - gripped.energy(behind)) / (2 * step);
  expect(slope / dot(gripped.force(state), way)).toBeCloseTo(1, 7);
  const change = plusScaled(gripped.force(ahead), -1, gripped.force(behind)).map(
    (value) => value / (2 * step),
  );
  expect(gap(gripped.tangent(state).times(way), change)).toBeLessThan(1e-8);
});

test('the series of the force sums to the force', () => {
  const still = new Float64Array(gripped.size);
  const terms = [rough(0), rough(3), rough(7), ...Array(12).fill(still)];
  const expansion = gripped.expand();
  const tangent = gripped.tangent(terms[0]);
  const forces = terms.map((term, order) => {
    if (order === 0) return gripped.force(term);
    return plusScaled(order === 1 ? still : expansion(terms.slice(0, order)), 1, tangent.times(term));
  });
  expect(gap(sumSeries(forces, 0.7), gripped.force(sumSeries(terms, 0.7)))).toBeLessThan(1e-10);
});

test('a quarter turn of the whole shell strains nothing', () => {
  const model = shellModel(
    shell({
      surface: { shape: 'zone', radiusMetres: 0.1, toDegrees: 70, sectorDegrees: 60 },
      elementsAlong: 2,
      elementsAcross: 2,
    }),
  );
  const displacement = new Float64Array(model.size);
  const turned = ([x, , z]: readonly number[]) => [z - x, 0, -x - z] as const;
  for (const { position, normal, moves, tilts } of model.mesh.nodes) {
    for (const { row, direction } of moves) displacement[row] = inner(direction, turned(position));
    for (const { row, direction } of tilts) displacement[row] = inner(direction, turned(normal));
  }
  expect(model.energy(displacement) / model.energy(displacement.map((value) => value / 2))).toBeLessThan(
    1e-20,
  );
});

// ω a² √(ρh / D), from Leissa (1969), Vibration of Plates.
test.each([
  [
    'a free disc',
    { surface: { shape: 'cap', radiusMetres: 0.1, heightMetres: 0 }, elementsAlong: 3, elementsAcross: 8 },
    6,
    [5.358, 5.358, 9.003],
  ],
  [
    'a free square',
    { surface: { shape: 'strip', lengthMetres: 0.1, widthMetres: 0.1 }, elementsAlong: 4, elementsAcross: 4 },
    6,
    [13.468, 19.596, 24.27],
  ],
  [
    'a clamped square a thousand thicknesses wide',
    {
      surface: { shape: 'strip', lengthMetres: 0.1, widthMetres: 0.1 },
      thicknessMetres: 1e-4,
      edges: { start: 'clamped', end: 'clamped', firstSide: 'clamped', secondSide: 'clamped' },
    },
    0,
    [35.985],
  ],
])('%s has its rigid motions, and then the modes of a thin plate', (_, fields, rigid, roots) => {
  const plan = shell(fields);
  const { modes, rigidCount } = new NaturalModes(shellModel(plan), roots.length);
  const unitHertz = (plan.thicknessMetres * Math.sqrt(210e9 / (12 * 0.91 * 7800))) / (2 * Math.PI * 0.01);
  expect(rigidCount).toBe(rigid);
  for (const [at, root] of roots.entries())
    expect(Math.abs(modes[at].hertz / unitHertz / root - 1)).toBeLessThan(0.015);
});

test('a place is found on the surface, from above too, and refused off it', () => {
  const roof = shellModel(
    shell({
      surface: { shape: 'cylinder', lengthMetres: 1, radiusMetres: 1, fromDegrees: -40, toDegrees: 40 },
      elementsAlong: 1,
      elementsAcross: 2,
    }),
  );
  expect(gap(roof.probe([0.3, 0.6]), roof.probe([0.3, 0.6, 0.8]))).toBeLessThan(1e-12);
  expect(() => roof.probe([0.3, 0, 0])).toThrow(/is not on the shell; \(0.3, 0, 1\) is/);
  expect(() => roof.probe([0.3])).toThrow(/x, y and z/);
});

test.each([
  [{ edges: { start: 'hinged' } }, /start is a single point/],
  [{ loads: [{ type: 'moment', edge: 'firstSide', newtonMetres: 1 }] }, /sides are joined/],
  [{ elementsAlong: 100, elementsAcross: 100 }, /at most 600/],
])('a plan that cannot be meshed is refused: %j', (fields, message) => {
  const dome = shell({ surface: { shape: 'cap', radiusMetres: 0.1, heightMetres: 0.01 } });
  expect(shellPlan.safeParse({ ...dome, ...fields }).error?.issues[0].message).toMatch(message);
});
