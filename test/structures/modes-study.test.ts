import { describe, expect, it } from 'vitest';
import { resonancesOf } from '../../analysis/structures/resonances.js';
import { modes } from '../../analysis/studies/modes.js';
import { structureSubject } from '../../analysis/studies/subject.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';
import { beam, DOME, POLYNOMIALS, plate, WIRE, wire } from './plans.js';

const run = (plan, options: object, cancelled = () => false) =>
  modes.run(structureSubject('it', plan, {}), modes.options.parse(options), { onProgress() {}, cancelled });

const frame = (fields: object) =>
  structurePlan.parse({
    type: 'frame',
    jointsMetres: [
      [0, 0],
      [1, 0],
    ],
    section: { widthMetres: 0.05, thicknessMetres: 0.001 },
    material: 'steel',
    elementCount: 100,
    ...fields,
  });

describe('the study of modes', () => {
  it('names the note, and gives a string the glide of its rising tension', () => {
    const { rows, plots } = run(wire(), { modeCount: 3, amplitudeThicknesses: 2 });
    const [{ hertz, note, noteCents, glideCents, amplitudeMetres, modalKilograms }] = rows;
    const { lengthMetres, tensionNewtons, stretchNewtons, inharmonicity } = WIRE;
    expect(note).toBe('D3');
    expect(hertz / 2 ** (noteCents / 1200)).toBeCloseTo(146.832, 3);
    expect(modalKilograms).toBeCloseTo(0.00065, 9);
    const rise =
      (0.75 * stretchNewtons * ((Math.PI * amplitudeMetres) / (2 * lengthMetres)) ** 2) / (1 + inharmonicity);
    expect(glideCents).toBeCloseTo(600 * Math.log2(1 + rise / tensionNewtons), 6);
    expect(rows[2].resonances).toMatch(/^1:3 with 1 \(\+0\.7\)/);
    expect(plots.map(({ name }) => name)).toEqual(['pitches', 'glides', 'shape']);
  });

  it('finds that a flat plate hardens, and that a dome softens', () => {
    const glide = (rise: object[]) => run(plate({ ...POLYNOMIALS, rise }), { modes: [1] }).rows[0].glideCents;
    expect(glide([])).toBeGreaterThan(200);
    expect(glide(DOME)).toBeLessThan(-50);
  });

  it('gives an arch the glide of the same arch as an exact frame', () => {
    const arch = {
      members: [{ from: 0, to: 1, arcDegrees: (8 * 0.002 * 180) / Math.PI }],
      supports: [{ joint: 0 }, { joint: 1 }],
    };
    const [shallow, exact] = [beam({ riseMetres: 0.002 }), frame(arch)].map(
      (plan) => run(plan, { modes: [1] }).rows[0],
    );
    expect(shallow.hertz / exact.hertz).toBeCloseTo(1, 2);
    expect(shallow.centsPerSquareThickness / exact.centsPerSquareThickness).toBeCloseTo(1, 1.4);
  });

  it('leaves out the rigid motions of a loose frame, and still finds its glide', () => {
    const { rows, summary } = run(frame({ supports: [] }), { modeCount: 1 });
    expect(rows[0].hertz / 5.3336).toBeCloseTo(1, 1.7);
    expect(Math.abs(rows[0].glideCents)).toBeLessThan(0.1);
    expect(summary.join()).toMatch(/3 rigid motions/);
  });

  it('says when a model is linear, and when it is too coarse', () => {
    const { summary } = run(beam({ ends: ['clamped', 'free'] }), {});
    expect(summary.join()).toMatch(/linear.*"frame".*above about 9.*"bendingTerms"/);
  });

  it('finds multiples and combinations', () => {
    const names = (top: number) => resonancesOf([100, 137, 211, top], 4, 5).map(({ name }) => name);
    expect([500, 274, 311, 337, 448, 285].map(names)).toEqual([
      ['1:5 with 1'],
      ['1:2 with 2'],
      ['1+3'],
      ['2×1+2'],
      ['1+2+3'],
      ['2×3-2'],
    ]);
  });

  it('tabulates and prunes coefficients', () => {
    const all = run(beam(), { coefficients: true }).rows;
    expect(all[0]).toMatchObject({
      equation: 'q1',
      product: 'q1 q1 q1',
      dimensionless: expect.closeTo(75.68, 2),
    });
    const kept = run(beam(), { coefficients: true, leastStrength: 1 }).rows;
    expect(kept.length).toBeLessThan(all.length);
    expect(kept).toEqual(all.filter(({ strength }) => strength >= 1));
  });

  it('stops when it is cancelled', () => {
    expect(run(beam(), {}, () => true)).toMatchObject({ rows: [], stopped: 'Cancelled.' });
  });
});
