import { response } from '../../studies/response.js';
import type { Report } from '../../studies/study.js';
import type { Case, Reproduction } from '../case.js';
import { claim } from '../path-subjects.js';
import {
  ALUMINIUM,
  curveOf,
  marked,
  type Plan,
  RATIO_AXES,
  radiansOf,
  rectangle,
  reportOf,
  type StudyRow,
} from '../periodic.js';

const ACROSS_GIGAPASCALS = 173 / 15.4;
const GRAPHITE = {
  alongGigapascals: 173,
  acrossGigapascals: ACROSS_GIGAPASCALS,
  shearGigapascals: 0.79 * ACROSS_GIGAPASCALS,
  poissonRatio: 0.3,
  kilogramsPerCubicMetre: 1540,
};

interface Plate {
  name: string;
  plan(bendingTerms: number, inPlaneTerms: number): Plan;
  radians: number[];
  pascals: number;
}

const PLATES: Plate[] = [
  {
    name: 'Plate 1',
    plan: (bendingTerms, inPlaneTerms) =>
      rectangle(0.3, 0.32, { material: { ...ALUMINIUM, poissonRatio: 0.34 }, bendingTerms, inPlaneTerms }),
    radians: [579.442, 1134.75, 1227.31, 1741.64, 2011.37, 2232.23, 2587.96],
    pascals: 5,
  },
  {
    name: 'Plate 2',
    plan: (bendingTerms, inPlaneTerms) =>
      rectangle(0.3, 0.3, {
        material: GRAPHITE,
        plyDegrees: [45, -45, 45, -45, 45],
        bendingTerms,
        inPlaneTerms,
      }),
    radians: [763.097, 1419.93, 1647.38, 2219.17, 2650.82, 2865.34, 3194.66],
    pascals: 4,
  },
];

/** Eq. 15 with α = 0.01 gives the first mode half that share of critical damping. */
const DAMPING = { dampingLaw: 'frequencyScaled', dampingRatio: 0.005 } as const;

const topOf = (report: Report): StudyRow =>
  marked(report, 'peak').reduce((top, row) =>
    Number(row.amplitudeMetres) > Number(top.amplitudeMetres) ? row : top,
  );
const gap = (a: StudyRow, b: StudyRow, column: string): number =>
  Math.abs(Number(a[column]) / Number(b[column]) - 1);

function forced({ name, plan, pascals }: Plate): { cases: Case[]; usual: Report; stiff: Report } {
  const run = (bendingTerms: number, inPlaneTerms: number, rest: object): Report =>
    reportOf(response, plan(bendingTerms, inPlaneTerms), {
      pascals,
      harmonics: [1, 3],
      modeCount: 6,
      fromRatio: 0.8,
      toRatio: 1.4,
      ...rest,
    });
  const [usual, fine, stiff] = [run(5, 8, DAMPING), run(7, 10, DAMPING), run(5, 0, DAMPING)];
  const [two, three] = [
    [1, 3],
    [1, 3, 5],
  ].map((harmonics) => {
    const report = run(5, 8, {
      harmonics,
      dampingRatio: 0,
      fromRatio: 1,
      toRatio: 1.1,
      frequencyRatios: [1.05],
    });
    // The resonant motion is in phase with the pressure, as are those on the superharmonics’ tongues.
    const inPhase = marked(report, 'listed').filter((row) => row.lagDegrees === 0);
    return inPhase.sort((a, b) => Number(b.harmonic1Metres) - Number(a.harmonic1Metres))[0];
  });
  const small = (what: string, measured: number, tolerance: number): Case => ({
    case: `${name}: ${what}`,
    expected: 0,
    measured,
    tolerance,
  });
  return {
    cases: [
      small(
        'undamped at 1.05 ω₁, relative change of harmonic 1 on adding harmonic 5',
        gap(two, three, 'harmonic1Metres'),
        0.01,
      ),
      small('likewise of harmonic 3', gap(two, three, 'harmonic3Metres'), 0.05),
      small(
        'relative change of the peak’s amplitude from 5 and 8 polynomials to 7 and 10',
        gap(topOf(usual), topOf(fine), 'amplitudeMetres'),
        0.01,
      ),
      small('likewise of its frequency', gap(topOf(usual), topOf(fine), 'hertz'), 0.01),
      claim(
        `${name}: with no motion in the plane, the peak lies higher in frequency`,
        Number(topOf(stiff).hertz) > 1.005 * Number(topOf(usual).hertz),
      ),
    ],
    usual,
    stiff,
  };
}

export function reproduce(): Reproduction {
  const linear = PLATES.flatMap(({ name, plan, radians }) =>
    radiansOf(plan(7, 8), radians.length).map((measured, at) => ({
      case: `Table 1, ${name}: mode ${at + 1} (rad/s)`,
      expected: radians[at],
      measured,
      tolerance: 1e-5 * radians[at],
    })),
  );
  const responses = PLATES.map(forced);
  const [{ usual, stiff }] = responses;
  return {
    citation: 'Ribeiro and Petyt (1999): forced plates by hierarchical elements and harmonic balance',
    method:
      'Clamped, immovable plates of integrated Legendre polynomials, with 7 each way for Table 1. The responses, to 5 and 4 Pa, keep the six modes that the first drives most, and use the exact Jacobian. ' +
      'The paper only draws them, so its claims of convergence are measured instead.',
    cases: [...linear, ...responses.flatMap(({ cases }) => cases)],
    plots: [
      {
        name: 'response',
        title: 'The middle of plate 1 under 5 Pa',
        ...RATIO_AXES,
        series: [curveOf('8 polynomials in the plane', usual), curveOf('None', stiff)],
      },
    ],
  };
}
