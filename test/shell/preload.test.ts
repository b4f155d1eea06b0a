import { expect, test } from 'vitest';
import { bendsOf } from '../../analysis/preload/bends.js';
import { plannedLoading } from '../../analysis/preload/loading.js';
import { cantilever, quarterRoof } from '../../analysis/reproduce/shells.js';
import { preload } from '../../analysis/studies/preload.js';
import { structureSubject } from '../../analysis/studies/subject.js';
import { bendingPlan } from '../../engine/families/bent-schema.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';
import { shell } from './plans.js';

function analyse(plan: object, options: object = {}, cancelled = () => false) {
  const subject = structureSubject('it', structurePlan.parse(plan), {});
  const given = preload.options.parse({ rows: 6, modeCount: 1, ...options });
  const report = preload.run(subject, given, { onProgress() {}, cancelled });
  const rows = report.rows as Record<string, never>[];
  return {
    ...report,
    rows,
    text: report.summary.join('\n'),
    at: (event: string) => rows.filter((row) => row.event === event),
  };
}

const ROOF = quarterRoof(0.0127, 2);
const BEAM = {
  type: 'beam',
  lengthMetres: 0.3,
  widthMetres: 0.02,
  thicknessMetres: 0.001,
  material: 'steel',
};
const BEAM_NEWTON_SQUARE_METRES = (210e9 * 0.02 * 0.001 ** 3) / 12;

test('a roof snaps where its pitch falls to nothing, and is drawn dashed between its limits', () => {
  const { rows, text, plots, at } = analyse(ROOF, { toDeflectionMetres: 0.03 });
  const [peak, trough] = at('fold');
  expect(text).toMatch(/snaps through at 55\d.* N.*\n.*way back it snaps at 1[23]\d/);
  expect(peak.mode1Hertz / rows[0].mode1Hertz).toBeLessThan(1e-3);
  for (const { stable, deflectionMetres } of rows) {
    expect(stable).toBe(
      deflectionMetres < peak.deflectionMetres || deflectionMetres > trough.deflectionMetres,
    );
  }
  const dashed = Array.from(plots[0].series.find(({ style }) => style === 'dashed')?.x ?? []).filter(
    Number.isFinite,
  );
  expect([dashed[0], dashed.at(-1)]).toEqual([1000 * peak.deflectionMetres, 1000 * trough.deflectionMetres]);
});

test('every method finds the same three deflections at a listed load', () => {
  const [usual, ...others] = ['pade', 'series', 'ritz', 'pitcon'].map((method) =>
    analyse(ROOF, { method, loads: [300], toLoad: 700, modeCount: 0, rows: 1 }).at('listed'),
  );
  expect(usual.map(({ newtons }) => Math.round(1e6 * newtons) / 1e6)).toEqual([300, 300, 300]);
  for (const rows of others) {
    for (const [at, row] of usual.entries())
      expect(rows[at].deflectionMetres / row.deflectionMetres).toBeCloseTo(1, 5);
  }
});

test('a clamped beam only stiffens, and the summary says that nothing snaps', () => {
  // The force that would bend it by one thickness if it did not stretch.
  const newtons = (192 * BEAM_NEWTON_SQUARE_METRES * 0.001) / 0.3 ** 3;
  const { rows, text, at } = analyse(BEAM, { atMetres: [0.15], loads: [newtons] });
  expect(at('listed')[0].deflectionMetres / 0.001).toBeCloseTo(0.7269375, 5);
  expect(rows[rows.length - 1].mode1Hertz).toBeGreaterThan(1.2 * rows[0].mode1Hertz);
  expect(text).toMatch(/Nothing snaps or buckles in this range/);
});

test('with no direction or end given, an arch is pressed from outside, until it has snapped through', () => {
  const { text, rows } = analyse({ ...BEAM, ends: 'supported', riseMetres: 0.001 }, { pressure: true });
  expect(text).toMatch(/pressure inwards.*\n.*snaps through at .* Pa/);
  expect(rows[rows.length - 1].deflectionMetres).toBeGreaterThan(0.0018);
});

test('a strip whose end is pushed in buckles at Euler’s load', () => {
  const strip = cantilever({ type: 'shift', edge: 'end', metres: [-0.005, 0, 0] }, 12);
  const [buckle] = analyse({ ...strip, edges: { start: 'clamped', end: 'clamped' } }, { modeCount: 0 }).at(
    'branch point',
  );
  // EI is 100 N m², and the length 10 m.
  expect(Math.abs(buckle.newtons / ((4 * Math.PI ** 2 * 100) / 10 ** 2) - 1)).toBeLessThan(0.015);
});

test('an imposed turn, on top of a constant one, takes the moment of beam theory', () => {
  const strip = cantilever({ type: 'turn', edge: 'end', degrees: 90 }, 10);
  const loads = [{ type: 'turn', edge: 'end', degrees: 30, constant: true }, ...strip.loads];
  const { rows } = analyse({ ...strip, loads }, { modeCount: 0 });
  expect([rows[0], rows[rows.length - 1]].map(({ turnDegrees }) => Math.round(turnDegrees))).toEqual([
    30, 120,
  ]);
  for (const { newtonMetres, turnDegrees } of rows) {
    expect(newtonMetres / ((100 * turnDegrees * Math.PI) / 180 / 10)).toBeCloseTo(1, 2);
  }
});

test('a loose shell, a held place and a value off the path are each explained', () => {
  const loose = shell({
    surface: { shape: 'strip', lengthMetres: 0.1, widthMetres: 0.02 },
    elementsAlong: 2,
  });
  expect(() => analyse(loose)).toThrow(/loose/);
  expect(() => analyse(BEAM, { atMetres: [0] })).toThrow(/held at \[0\] m/);
  expect(analyse(BEAM, { toLoad: 5, loads: [9] }).text).toMatch(/does not come to 9 N/);
});

test('a cancelled run keeps the rows that it has', () => {
  let asked = 0;
  const { rows, stopped } = analyse(ROOF, { toDeflectionMetres: 0.03 }, () => ++asked > 1);
  expect(stopped).toBe('Cancelled.');
  expect(rows.length).toBeGreaterThan(1);
});

test('a bent part’s singing mode has the pitches that its bake finds', () => {
  const plan = shell({
    surface: { shape: 'strip', lengthMetres: 0.4, widthMetres: 0.04 },
    thicknessMetres: 0.0005,
    edges: { start: 'clamped', firstSide: 'symmetry' },
    loads: [true, false].flatMap((constant) => [
      { type: 'edgeForce', edge: 'end', newtons: [0, 0, -1.5], constant },
      { type: 'moment', edge: 'end', newtonMetres: 0.28, constant },
    ]),
    elementsAlong: 10,
    elementsAcross: 2,
  });
  const bending = bendingPlan.parse({ steps: 1, searchedModes: 12 });
  const subject = { ...structureSubject('it', plan, {}), bending };
  const watcher = { onProgress() {}, cancelled: () => false };
  const { rows, plots } = preload.run(subject, preload.options.parse({ rows: 3 }), watcher);
  const baked = bendsOf(plan, plannedLoading(plan), bending, () => {});
  for (const end of [0, -1])
    expect(rows.at(end).singingHertz / baked.at(end).modes[0].hertz).toBeCloseTo(1, 3);
  expect(plots[0].series[0].label).toBe('Singing mode');
});
