import { describe, expect, it } from 'vitest';
import { factorise } from '../../analysis/algebra/lu.js';
import { addScaled, combine, dot, patternless, plusScaled, scaled } from '../../analysis/algebra/vectors.js';
import { buildModel, dynamicModel, linearModes } from '../../analysis/structures/build.js';
import { openSubject } from '../../analysis/studies/subject.js';
import { InputError } from '../../engine/input-error.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';
import {
  beam,
  DISC,
  DOME,
  misfit,
  PLATE_RATE,
  POLYNOMIALS,
  plate,
  RECTANGLE,
  STEEL,
  TRIANGLES,
  wire,
} from './plans.js';

const hertzOf = (plan, count: number) => linearModes(plan, count).map(({ hertz }) => hertz);
const COARSE = { elementMetres: 0.08 };

describe.each([
  ['string', () => buildModel(wire())],
  ['arch', () => buildModel(beam({ riseMetres: 0.003, bendingTerms: 3 }))],
  ['rectangle', () => buildModel(plate({ bendingTerms: 1, inPlaneTerms: 2, edges: 'free', rise: DOME }))],
  ['mesh', () => buildModel(plate({ ...COARSE, edges: 'supported', rise: DOME }))],
  ['flat reduction', () => dynamicModel(plate(COARSE), { modeCount: 5 })],
  ['curved reduction', () => dynamicModel(plate({ ...COARSE, rise: DOME }), { modeCount: 4 })],
])('the equations of the %s', (_, make) => {
  const model = make();
  const terms = [0, 1, 2, 3].map((order) =>
    patternless(model.size + order)
      .slice(order)
      .map((value, at) => value * model.scales[at]),
  );
  const [start, step] = terms;
  const tangentTimes = (vector: Float64Array) => {
    const product = new Float64Array(model.size);
    model.tangent(start).multiply(vector, product);
    return product;
  };

  it('have a force and a tangent that are exact derivatives', () => {
    // This difference is exact up to the fourth degree.
    const weights = [1 / 12, -8 / 12, 8 / 12, -1 / 12];
    const points = [-2, -1, 1, 2].map((share) => plusScaled(start, share, step));
    const energies = points.map((point) => model.energy(point));
    expect(dot(energies, weights) / dot(model.force(start), step)).toBeCloseTo(1, 9);
    const forces = points.map((point) => model.force(point));
    expect(misfit(tangentTimes(step), combine(forces, weights))).toBeLessThan(1e-10);
  });

  it('have a series that sums to the force', () => {
    const curve = [...terms, ...Array.from({ length: 6 }, () => new Float64Array(model.size))];
    const expansion = model.expand();
    const sum = addScaled(model.force(start), 1, tangentTimes(combine(terms, [0, 1, 1, 1])));
    for (let order = 2; order <= 9; order++) addScaled(sum, 1, expansion(curve.slice(0, order)));
    expect(misfit(sum, model.force(combine(terms, [1, 1, 1, 1])))).toBeLessThan(1e-10);
  });
});

describe('a beam', () => {
  const rate = 0.001 * Math.sqrt(STEEL.pascals / STEEL.density / 12);

  it.each([
    ['clamped', 4.730040745],
    ['supported', Math.PI],
    ['free', 4.730040745],
    [['clamped', 'free'], 1.875104069],
    [['supported', 'free'], 3.926602312],
    [['symmetry', 'supported'], Math.PI / 2],
  ])('with %s ends has the exact first mode', (ends, root) => {
    expect((2 * Math.PI * hertzOf(beam({ ends }), 1)[0]) / (rate * root ** 2)).toBeCloseTo(1, 7);
  });

  it('stiffens under a force at its middle as the closed form says', () => {
    const model = buildModel(beam());
    const middle = model.probe([0.5]);
    const load = scaled(middle, (192 * STEEL.pascals * 0.05 * 0.001 ** 4) / 12);
    const displacement = new Float64Array(model.size);
    for (let round = 0; round < 10; round++) {
      const residual = plusScaled(load, -1, model.force(displacement));
      addScaled(displacement, 1, factorise(model.tangent(displacement)).solve(residual));
    }
    expect(dot(middle, displacement) / 0.001).toBeCloseTo(0.7269375, 6);
  });
});

describe('a plate', () => {
  const supported = (Math.PI / 2) * PLATE_RATE * (0.3 ** -2 + 0.2 ** -2);
  const turned = [
    [0, 0],
    [0.24, 0.18],
    [0.12, 0.34],
    [-0.12, 0.16],
  ];
  const quarter = { ...RECTANGLE, lengthMetres: 0.15, widthMetres: 0.1 };
  const mirrored = { left: 'symmetry', bottom: 'symmetry', right: 'supported', top: 'supported' };

  it.each([
    ['polynomials', { ...POLYNOMIALS, edges: 'supported' }, 1e-6],
    ['a quarter in polynomials', { ...POLYNOMIALS, outline: quarter, edges: mirrored }, 1e-6],
    ['a quarter in triangles', { elementMetres: 0.02, outline: quarter, edges: mirrored }, 3e-3],
    [
      'a slanted polygon',
      { ...TRIANGLES, outline: { shape: 'polygon', cornersMetres: turned }, edges: 'supported' },
      6e-3,
    ],
  ])('has Navier’s first mode, as %s', (_, fields, share) => {
    expect(Math.abs(hertzOf(plate(fields), 1)[0] / supported - 1)).toBeLessThan(share);
  });

  // Roots of the exact equations in Bessel functions, for a Poisson's ratio of 0.3.
  it.each([
    ['supported', 4.935],
    ['free', 5.358],
  ])('has the first mode of a %s disc', (edges, expected) => {
    const [hertz] = hertzOf(plate({ outline: DISC, edges, elementMetres: 0.025 }), 1);
    expect(Math.abs((2 * Math.PI * hertz * 0.15 ** 2) / PLATE_RATE / expected - 1)).toBeLessThan(0.01);
  });

  it.each([POLYNOMIALS, TRIANGLES])('sags under pressure as Navier’s series says, with %o', (method) => {
    const model = buildModel(plate({ ...method, edges: 'supported' }));
    const sag = factorise(model.tangent(new Float64Array(model.size))).solve(model.pressure());
    const rigidity = PLATE_RATE ** 2 * STEEL.density * 0.001;
    expect((dot(model.probe([0, 0]), sag) * rigidity) / 0.2 ** 4 / 0.007724).toBeCloseTo(1, 1.5);
  });

  it('has the pitch of a true shell when it is rolled into a shallow cylinder', () => {
    const [shallow, exact] = ['shallow-roof', 'roof'].map(
      (name) => hertzOf(openSubject(`examples/structures/${name}.json`, {}).structure(), 1)[0],
    );
    expect(shallow / exact).toBeCloseTo(1, 2);
  });

  it('bends as a free dome without locking, however thin it is', () => {
    const [thick, thin] = [1e-4, 1e-5].map(
      (thicknessMetres) =>
        hertzOf(plate({ ...TRIANGLES, outline: DISC, edges: 'free', rise: DOME, thicknessMetres }), 1)[0],
    );
    expect(thick / thin / 10).toBeCloseTo(1, 1.5);
  });

  it('leaves its holes out, and can be held by one', () => {
    const hole = { outline: { shape: 'disc', radiusMetres: 0.045 }, edge: 'clamped' };
    const annulus = plate({ outline: DISC, edges: 'free', holes: [hole], elementMetres: 0.02 });
    const model = buildModel(annulus);
    expect(model.parts.kilograms / (7.8 * Math.PI * (0.15 ** 2 - 0.045 ** 2))).toBeCloseTo(1, 9);
    expect(() => model.probe([0, 0])).toThrow(/not on it/);
    expect(model.probe([0.15 * Math.cos(0.065), 0.15 * Math.sin(0.065)]).some(Boolean)).toBe(true);
    expect((2 * Math.PI * hertzOf(annulus, 1)[0] * 0.15 ** 2) / PLATE_RATE / 6.55).toBeCloseTo(1, 1.4);
  });
});

describe('a structure that cannot be solved', () => {
  const crossed = {
    shape: 'polygon',
    cornersMetres: [
      [0, 0],
      [1, 1],
      [1, 0],
      [0, 1],
    ],
  };
  it.each([
    [{ elementMetres: 0.001 }, /too large to solve.*"elementMetres"/],
    [{ elementMetres: 1 }, /held everywhere/],
    [{ ...COARSE, rise: [{ shape: 'dome', heightMetres: 0.3 }] }, /not shallow/],
    [{ edges: 'symmetry', rise: DOME }, /not level across the "symmetry" edge/],
    [{ outline: crossed }, /meets itself/],
    [{ holes: [{ outline: { ...DISC, centreMetres: [1, 1] } }] }, /holes\[0\] lies outside/],
    [{ holes: [{ outline: { ...DISC, radiusMetres: 0.12 } }] }, /meets itself or a hole/],
    [{ bendingTerms: 1 }, /only 1 modes where 3 are asked for; raise "bendingTerms"/],
  ])('is refused: %j', (fields, message) => {
    const solve = () => linearModes(plate(fields), 3);
    expect(solve).toThrow(InputError);
    expect(solve).toThrow(message);
  });

  it.each([
    [{ plyDegrees: [0, 45] }, 'plyDegrees'],
    [{ outline: DISC, bendingTerms: 4 }, 'bendingTerms'],
    [{ bendingTerms: 4, elementMetres: 0.01 }, 'bendingTerms'],
    [{ outline: crossed, edges: ['free', 'free', 'free'] }, 'edges'],
    [{ outline: DISC, edges: { left: 'free', right: 'free', top: 'free', bottom: 'free' } }, 'edges'],
    [{ material: 'cheese' }, 'material'],
  ])('does not pass the schema: %j', (fields, field) => {
    const { error } = structurePlan.safeParse({ ...plate({}), ...fields });
    expect(error?.issues.map(({ path }) => path[0])).toEqual([field]);
  });
});
