import { describe, expect, it } from 'vitest';
import { combine, dot, patternless } from '../../analysis/algebra/vectors.js';
import { coefficientsOf } from '../../analysis/reduction/coefficients.js';
import { ModalModel } from '../../analysis/reduction/modal-model.js';
import { reduce } from '../../analysis/reduction/reduce.js';
import { termsOf } from '../../analysis/reduction/terms.js';
import { buildModel, linearModes } from '../../analysis/structures/build.js';
import { Condensation } from '../../analysis/structures/shallow/condensation.js';
import { beam, DISC, DOME, misfit, POLYNOMIALS, plate, TRIANGLES, WIRE, wire } from './plans.js';

const motionOf = ({ scales, hertz }) =>
  patternless(scales.length).map((value, at) => (value * scales[at] * hertz[0]) / hertz[at]);
const gong = plate({ outline: DISC, edges: 'free', rise: DOME, elementMetres: 0.04 });

describe('a reduction', () => {
  const few = reduce(gong, { modeCount: 6 });
  const motion = motionOf(few);

  it('stores the energy of the whole structure once that has settled in its plane', () => {
    const model = buildModel(gong);
    const shapes = linearModes(gong, 6).map(({ shape }) => shape);
    const deflected = combine(shapes, motion);
    const [shift] = new Condensation(model).shiftsFor([model.strain.strainsOf(deflected)]);
    expect(
      new ModalModel(few).energy(motion) / model.energy(combine([deflected, shift], [1, 1])),
    ).toBeCloseTo(1, 6);
    expect(dot(few.shapesAt([0.1, 0.02]), motion) / dot(model.probe([0.1, 0.02]), deflected)).toBeCloseTo(
      1,
      6,
    );
  });

  it('keeps every pitch when its squares are cut short', () => {
    const { entries } = new ModalModel(reduce(gong, { modeCount: 6, squareCount: 1 })).tangent(
      new Float64Array(6),
    );
    const diagonal = entries.map((_, at) => (at % 6 === 0 ? (2 * Math.PI * few.hertz[at / 6]) ** 2 : 0));
    expect(misfit(entries, diagonal)).toBeLessThan(1e-12);
  });

  it('gives the same force coefficient by coefficient', () => {
    const force = motion.map((value, at) => value * (2 * Math.PI * few.hertz[at]) ** 2);
    for (const { mode, factors, value } of termsOf(few))
      force[mode] += factors.reduce((term, own) => term * motion[own], value);
    expect(misfit(force, new ModalModel(few).force(motion))).toBeLessThan(1e-10);
  });

  it('couples its lowest modes as well from random mixtures as from every pair', () => {
    const many = reduce(gong, { modeCount: 30 });
    const padded = new Float64Array(30);
    padded.set(motion);
    expect(many.squares).toHaveLength(30);
    expect(new ModalModel(many).energy(padded) / new ModalModel(few).energy(motion)).toBeCloseTo(1, 1.7);
  });

  it('has one square for a string, which is Kirchhoff’s', () => {
    const { squares, hertz } = reduce(wire(), { modes: [3, 1] });
    const { lengthMetres, kilogramsPerMetre, tensionNewtons, stretchNewtons, inharmonicity } = WIRE;
    const flexible = Math.sqrt(tensionNewtons / kilogramsPerMetre) / (2 * lengthMetres);
    expect(
      misfit(
        hertz,
        [3, 1].map((n) => n * flexible * Math.sqrt(1 + inharmonicity * n * n)),
      ),
    ).toBeLessThan(1e-9);
    const unit =
      (Math.sqrt(stretchNewtons * lengthMetres) * Math.PI ** 2) / (2 * kilogramsPerMetre * lengthMetres ** 3);
    expect(squares).toHaveLength(1);
    expect(misfit(squares[0].quadratic.map(Math.abs), [9 * unit, 0, 0, unit])).toBeLessThan(1e-9);
  });

  it.each([{ ends: ['clamped', 'free'] }, { inPlane: 'sliding' }])(
    'has no square for a beam with %j',
    (fields) => {
      expect(reduce(beam(fields)).squares).toEqual([]);
    },
  );

  it('keeps only the modes that its lead can drive', () => {
    expect(reduce(beam(), { leadMode: 2, modeCount: 3 }).modeNumbers).toEqual([2, 4, 6]);
    expect(reduce(wire(), { leadMode: 2 }).modeNumbers).toEqual([2]);
  });

  it.each([
    [{ modes: [1, 1] }, /twice/],
    [{ modeCount: 1000 }, /from 1 to 256/],
    [{ modeCount: 13 }, /only 12 modes.*"partials"/],
  ])('refuses %j', (options, message) => {
    expect(() => reduce(wire(), options)).toThrow(message);
  });
});

describe('a plate’s coefficients', () => {
  const values = (plan, options) =>
    coefficientsOf(plan, options)
      .coefficients.map(({ value }) => value)
      .sort((a, b) => a - b);

  it('are the same by static solves as by all the modes in its plane', () => {
    const plan = plate(POLYNOMIALS);
    const modes = [1, 2, 4];
    expect(misfit(values(plan, { modes, inPlaneModes: 50 }), values(plan, { modes }))).toBeLessThan(1e-7);
  });

  it('agree between polynomials and triangles where it is free', () => {
    const [smooth, meshed] = [
      { bendingTerms: 4, inPlaneTerms: 8 },
      { ...TRIANGLES, elementMetres: 0.02 },
    ].map((method) => values(plate({ ...method, edges: 'free' }), { modes: [1] })[0]);
    expect(Math.abs(meshed / smooth - 1)).toBeLessThan(0.08);
  });
});
