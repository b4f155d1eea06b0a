import { type StructurePlan, structurePlan } from '../../../engine/plans/structure-plan.js';
import { type CoefficientTable, coefficientsOf } from '../../reduction/coefficients.js';
import type { Case, Reproduction } from '../case.js';

const BEAM = structurePlan.parse({
  type: 'beam',
  lengthMetres: 1,
  widthMetres: 0.05,
  thicknessMetres: 0.001,
  material: { gigapascals: 210, poissonRatio: 0, kilogramsPerCubicMetre: 7800 },
});

function disc(inPlane: string): StructurePlan {
  return structurePlan.parse({
    type: 'plate',
    outline: { shape: 'disc', radiusMetres: 0.3 },
    thicknessMetres: 0.001,
    material: { gigapascals: 210, poissonRatio: 1 / 3, kilogramsPerCubicMetre: 7800 },
    inPlane,
    elementMetres: 0.015,
  });
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);

function within(share: number, name: string, expected: number, measured: number): Case {
  return { case: name, expected, measured, tolerance: share * Math.abs(expected) };
}

/** Of the equation of one mode. Modes count from 1, with those in the plane after those of bending. */
function coefficient({ coefficients }: CoefficientTable, mode: number, ...factors: number[]): number {
  const wanted = [mode, ...factors].map((own) => own - 1).join();
  return (
    coefficients.find((term) => [term.mode, ...term.factors].join() === wanted)?.dimensionless ?? Number.NaN
  );
}

/** As "1 113": the equation's mode, and the three that multiply. */
function cubic(table: CoefficientTable, indices: string): number {
  const [mode, ...factors] = [...indices.replace(' ', '')].map(Number);
  return Math.abs(coefficient(table, mode, ...factors));
}

const named = (indices: string): string => `Γ^${indices.replace(' ', '_')}`;

const BEAM_CUBICS = {
  '1 111': 75.68,
  '1 122': 283.3,
  '2 112': 283.3,
  '2 222': 1060.3,
  '3 111': 59.86,
  '1 113': 179.6,
  '2 123': 448.1,
  '3 333': 4891.1,
};
const DISC_CUBICS = { '1 122': 28.01, '2 222': 62.01, '2 233': 62.01 };

function beamCases(): Case[] {
  const solved = coefficientsOf(BEAM, { modes: upTo(3) });
  const imposed = coefficientsOf(BEAM, { modes: upTo(4), inPlaneModes: 40 });
  const whole = coefficientsOf(BEAM, { modes: upTo(4), inPlaneModes: 40, keepInPlane: true });
  const axial = (number: number): number => 4 + number;
  const pruned = imposed.coefficients.filter(({ strength }) => strength > 1e-7 && strength < 1e-3);
  return [
    ...[5.33, 14.7, 28.82].map((hertz, at) =>
      within(0.002, `Table 3, beam mode ${at + 1} (Hz)`, hertz, solved.modes[at].hertz),
    ),
    within(0.002, 'Table 3, first axial mode (Hz)', 2594.4, whole.modes[4].hertz),
    ...[22.37, 61.67, 120.9].map((value, at) =>
      within(0.001, `Table 10, beam ω${at + 1}`, value, solved.modes[at].dimensionless),
    ),
    ...Object.entries(BEAM_CUBICS).flatMap(([indices, value]) => [
      within(0.001, `Table 10, beam |${named(indices)}|, by static solves`, value, cubic(solved, indices)),
      within(
        0.001,
        `Table 10, beam |${named(indices)}|, by imposed displacements`,
        value,
        cubic(imposed, indices),
      ),
    ]),
    within(0.001, 'Table 9, D^1_111', 111.2, coefficient(whole, 1, 1, 1, 1)),
    within(0.001, 'Table 9, D^3_333', 7970.2, coefficient(whole, 3, 3, 3, 3)),
    within(0.001, 'Table 9, G^2_11', -4.832, coefficient(whole, axial(2), 1, 1)),
    within(0.001, 'Table 9, G^4_11', 51.35, coefficient(whole, axial(4), 1, 1)),
    within(0.001, 'Table 9, G^4_22', -130.8, coefficient(whole, axial(4), 2, 2)),
    within(0.001, 'Table 9, C^1_41', -102.7, coefficient(whole, 1, 1, axial(4))),
    within(0, 'Eq. 24, coefficients of 4 bending and 40 axial modes', 1120, whole.coefficients.length),
    within(0, 'Eq. 25, displacements imposed to find them', 180, whole.imposedCount),
    within(0, '§6.2, coefficients of 4 modes that are pruned at 0.001', 0, pruned.length),
  ];
}

function discCases(): Case[] {
  const held = coefficientsOf(disc('immovable'), { modes: upTo(3) });
  const sliding = coefficientsOf(disc('sliding'), { modes: [1] });
  return [
    ...[28.69, 59.7].map((hertz, at) =>
      within(0.002, `Table 4, disc mode ${at + 1} (Hz)`, hertz, held.modes[at].hertz),
    ),
    ...[10.22, 21.26].map((value, at) =>
      within(0.002, `Table 10, disc ω${at + 1}`, value, held.modes[at].dimensionless),
    ),
    within(0.002, 'Table 10, disc Γ^1_111', 8.606, cubic(held, '1 111')),
    ...Object.entries(DISC_CUBICS).map(([indices, value]) =>
      within(0.015, `Table 10, disc ${named(indices)}`, value, cubic(held, indices)),
    ),
    within(0.005, 'Disc Γ^1_111 with a sliding rim (not in the paper)', 2.877, cubic(sliding, '1 111')),
  ];
}

export function reproduce(): Reproduction {
  const modes = upTo(3);
  const exact = coefficientsOf(BEAM, { modes });
  const counts = [0, 2, 4, 6, 8, 10, 12];
  const tables = counts.map((inPlaneModes) => coefficientsOf(BEAM, { modes, inPlaneModes }));
  const own = (table: CoefficientTable, mode: number): number => coefficient(table, mode, mode, mode, mode);
  return {
    citation: 'Givois, Grolet, Thomas and Deü (2019): reduced models of flat structures at large amplitude',
    method:
      'A clamped beam in two p-version elements, and a clamped disc of 1261 nodes, both immovable in their ' +
      'plane. Table 10 prints the beam’s coefficients that are odd in mode 3 without the minus that the paper’s ' +
      'shapes give, so magnitudes are compared. The disc’s coefficients of modes 2 and 3 converge to about 1% ' +
      'below the printed ones. The sliding rim is compared with an independent calculation. The paper also finds ' +
      'coefficients to prune among 16 modes of the beam; here the weakest of those is still above 0.001.',
    cases: [...beamCases(), ...discCases()],
    plots: [
      {
        name: 'condensation',
        title: 'Fig. 4: the beam’s cubic coefficients as axial modes are condensed',
        xLabel: 'axial modes',
        yLabel: 'Γ over its value by static solves',
        series: modes.map((mode) => ({
          label: `mode ${mode}`,
          x: counts,
          y: tables.map((table) => own(table, mode) / own(exact, mode)),
        })),
      },
    ],
  };
}
