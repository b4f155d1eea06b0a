import { structurePlan } from '../../../engine/plans/structure-plan.js';
import { followResponse } from '../../harmonic/response.js';
import { driveOf } from '../../harmonic/study/drive.js';
import { settingOf } from '../../harmonic/study/setting.js';
import type { Plot } from '../../plots/plot.js';
import { reduce } from '../../reduction/reduce.js';
import { response } from '../../studies/response.js';
import type { Case, Reproduction } from '../case.js';
import { claim } from '../path-subjects.js';
import { ALUMINIUM, curveOf, marked, RATIO_AXES, ratioAt, rectangle, reportOf } from '../periodic.js';

const THICKNESS_METRES = 0.001;
/** Amplitude in thicknesses, negative against the pressure, and frequency ratio: Tableau 1's HFEM column. */
const TABLE = [
  [-0.207, 1.428],
  [0.601, 0.897],
  [-0.59, 1.212],
  [1.001, 1.08],
  [-0.995, 1.248],
];
const SUPPORTED = rectangle(0.6, 0.3, { edges: 'supported', bendingTerms: 5, inPlaneTerms: 8 });
const firstHarmonics = (count: number): number[] => Array.from({ length: count }, (_, harmonic) => harmonic);

function undamped(): { cases: Case[]; plot: Plot } {
  const plan = rectangle(0.24, 0.24, { bendingTerms: 7, inPlaneTerms: 10 });
  const first = reduce(structurePlan.parse(plan), { modeCount: 1 });
  const perArea = ALUMINIUM.kilogramsPerCubicMetre * THICKNESS_METRES;
  // ∫φ / ∫φ² for a shape that is 1 in the middle, from one of unit mass.
  const participation = first.shapesAt([0, 0])[0] * first.pressure[0] * perArea;
  const pascals = (0.2 * perArea * THICKNESS_METRES * (2 * Math.PI * first.hertz[0]) ** 2) / participation;
  const report = reportOf(response, plan, {
    pascals,
    dampingRatio: 0,
    harmonics: [1],
    modeCount: 8,
    toRatio: 1.6,
    amplitudesThicknesses: TABLE.map(([amplitude]) => Math.abs(amplitude)),
  });
  return {
    cases: [
      { case: 'Clamped square: ∫φ / ∫φ²', expected: 1.7209, measured: participation, tolerance: 1e-3 },
      ...TABLE.map(([amplitude, expected]) => ({
        case: `Tableau 1: frequency ratio at w / h = ${amplitude}`,
        expected,
        measured: ratioAt(
          report,
          Math.abs(amplitude),
          (row) => Number(row.lagDegrees) < 90 === amplitude > 0,
        ),
        tolerance: 0.003,
      })),
    ],
    plot: {
      name: 'undamped',
      title: 'The undamped clamped square',
      ...RATIO_AXES,
      series: [
        curveOf('One harmonic', report),
        {
          label: 'Tableau 1',
          x: TABLE.map(([, ratio]) => ratio),
          y: TABLE.map(([amplitude]) => Math.abs(amplitude)),
          style: 'points',
        },
      ],
    },
  };
}

function superharmonics(): { cases: Case[]; plot: Plot } {
  const counts = [3, 4, 6];
  const reports = counts.map((count) =>
    reportOf(response, SUPPORTED, {
      pascals: 40,
      stiffnessDampingSeconds: 1e-3,
      harmonics: firstHarmonics(count),
      modeCount: 4,
      fromRatio: 0.1,
      toRatio: 0.6,
    }),
  );
  const [three, four, six] = reports.map((report) => marked(report, 'superharmonic'));
  const third = Number(four[0]?.frequencyRatio);
  return {
    cases: [
      ...[three, four, six].map((found, at) => ({
        case: `Superharmonics with H = ${counts[at]}`,
        expected: at,
        measured: found.length,
        tolerance: 0,
      })),
      claim(
        'With H = 4 it is the third harmonic’s, between 1/3 and 1/2 of ω₁',
        four[0]?.eventHarmonic === 3 && third > 1 / 3 && third < 1 / 2,
      ),
      {
        case: 'With H = 6: frequency ratio of the new one',
        expected: 0.25,
        measured: Number(six.find((row) => row.eventHarmonic === 5)?.frequencyRatio),
        tolerance: 0.02,
      },
    ],
    plot: {
      name: 'superharmonics',
      title: 'The supported rectangle under 40 Pa',
      ...RATIO_AXES,
      series: reports.map((report, at) => curveOf(`H = ${counts[at]}`, report)),
    },
  };
}

function steps(): Case {
  const setting = settingOf(structurePlan.parse(SUPPORTED), {
    mode: 1,
    modeCount: 4,
    alsoUpToHertz: () => 0,
  });
  const { load, damping } = driveOf(setting, { pascals: 40, stiffnessDampingSeconds: 1e-4 });
  const range = { fromHertz: 0.01 * setting.linearHertz, toHertz: 2 * setting.linearHertz };
  const [series, pade] = (['series', 'pade'] as const).map((method) => {
    const stepping = { method, order: 20, tolerance: 1e-4 };
    const { paths } = followResponse(setting.model, {
      load,
      damping,
      ...range,
      harmonics: firstHarmonics(3),
      stepping,
    });
    return paths.reduce((sum, path) => sum + path.steps.length, 0);
  });
  return claim(
    `Tableaux 3 to 5: Padé takes fewer steps than the series, ${pade} against ${series}`,
    pade < series,
  );
}

export function reproduce(): Reproduction {
  const parts = [undamped(), superharmonics()];
  return {
    citation: 'Boumediene et al. (2009): forced, damped plates by harmonic balance and power series',
    method:
      'Immovable plates of polynomials, reduced to the modes that the first drives most. Tableau 1 is met in its HFEM column; the authors’ own is up to 2.5% lower. H counts the mean. ' +
      'The paper puts the superharmonic of H = 4 at 0.27 ω₁. That is not met: the top harmonic is then the third, which cannot ring any mode of a hardening plate below ω₁ / 3. Here it rings the first at 0.41 ω₁, or at 0.34 ω₁ if the edges slide. The one at 0.25 ω₁ is the fifth harmonic in the same mode.',
    cases: [...parts.flatMap(({ cases }) => cases), steps()],
    plots: parts.map(({ plot }) => plot),
  };
}
