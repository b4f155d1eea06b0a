import { followPath, type Path, type PathOptions } from '../../../library/path.js';
import { dot, norm } from '../../algebra/vectors.js';
import { followStiffness } from '../../continuation/indicator.js';
import { distance } from '../../continuation/station.js';
import type { Plot } from '../../plots/plot.js';
import type { Case, Reproduction } from '../case.js';
import { AIRCRAFT, claim, pressRoof, ROOF_END_MILLIMETRES, roof } from '../path-subjects.js';

const aircraftFolds = (options: PathOptions): Path =>
  followPath(
    {
      equations: AIRCRAFT,
      start: { x1: 0, x2: 0, x3: 0, x4: 0, x5: 0, x7: 0 },
      parameter: 'x7',
      constants: { x6: -0.008 },
    },
    {
      backwards: true,
      samplesPerStep: 8,
      targets: [{ of: 'x1', value: 4, stop: true }],
      folds: { constant: 'x6', from: -0.05, to: 0.01, targets: [0] },
      ...options,
    },
  );

function aircraftCases(name: string, { foldCurves }: Path): Case[] {
  const events = foldCurves.flatMap((curve) => curve.events);
  const cusp = events.find(({ kind }) => kind === 'cusp')?.point;
  const level = events.filter(({ kind }) => kind === 'target').map(({ point }) => point.x7);
  return [
    {
      case: `Aircraft by ${name}: x6 at the cusp`,
      expected: -0.0124976,
      measured: cusp?.x6 ?? Number.NaN,
      tolerance: 1e-6,
    },
    {
      case: `Aircraft by ${name}: x1 at the cusp`,
      expected: 3.3235,
      measured: cusp?.x1 ?? Number.NaN,
      tolerance: 1e-3,
    },
    {
      case: `Aircraft by ${name}: x7 at the first fold for x6 = 0`,
      expected: -0.18691,
      measured: Math.min(...level),
      tolerance: 1e-4,
    },
    {
      case: `Aircraft by ${name}: x7 at the second fold for x6 = 0`,
      expected: 0.51016,
      measured: Math.max(...level),
      tolerance: 1e-4,
    },
  ];
}

function roofCases(): { cases: Case[]; plot: Plot } {
  const half = roof('thin', 'half');
  const { problem, rest, millimetres } = half;
  const { events } = pressRoof(half, { bifurcations: true, samplesPerStep: 1 });
  const count = (kind: string): number => events.filter((event) => event.kind === kind).length;
  const { points, critical } = followStiffness(problem, rest, {
    trialLoad: half.trialLoad,
    samplesPerStep: 8,
    until: (point) => dot(millimetres, point) > ROOF_END_MILLIMETRES,
  });
  const gaps = critical.map(({ point }) =>
    Math.min(...events.map((event) => distance(problem, event.point, point))),
  );
  const thick = roof('thick');
  const residualTolerance = 1e-6 * thick.kilonewton;
  const { steps } = pressRoof(thick, { method: 'series', order: 30, residualTolerance });
  const residual = norm(thick.problem.residual(steps[0].at(steps[0].length)));
  return {
    cases: [
      { case: 'Half of the thin roof: limit points', expected: 2, measured: count('limit'), tolerance: 0 },
      {
        case: 'Half of the thin roof: bifurcations',
        expected: 2,
        measured: count('bifurcation'),
        tolerance: 0,
      },
      {
        case: 'Half of the thin roof: zeros of the stiffness indicator',
        expected: 4,
        measured: critical.length,
        tolerance: 0,
      },
      {
        case: 'The furthest of those zeros from its point, in scales',
        expected: 0,
        measured: Math.max(...gaps),
        tolerance: 1e-3,
      },
      {
        case: 'The thick roof by the residual rule, order 30 and 1e-6: steps',
        expected: 4,
        measured: steps.length,
        tolerance: 2,
      },
      {
        case: 'The residual at the end of its first step, in decades above that asked for',
        expected: 0,
        measured: Math.log10(residual / residualTolerance),
        tolerance: 1,
      },
    ],
    plot: {
      name: 'indicator',
      title: 'The stiffness indicator along the thin roof’s path',
      xLabel: 'Deflection (mm)',
      yLabel: 'Stiffness, as a share of that at rest',
      series: [
        {
          label: 'Indicator',
          x: points.map(({ point }) => dot(millimetres, point)),
          y: points.map(({ stiffness }) => stiffness),
        },
        {
          label: 'Zeros',
          x: critical.map(({ point }) => dot(millimetres, point)),
          y: critical.map(() => 0),
          style: 'points',
        },
      ],
    },
  };
}

export function reproduce(): Reproduction {
  const bySeries = aircraftFolds({ method: 'series' });
  const { cases, plot } = roofCases();
  return {
    citation: 'Baguet and Cochelin (2000): paths of limit points by the asymptotic numerical method',
    method:
      'The paper publishes no fold curve, so the extended system is checked on the aircraft of Rheinboldt and Burkardt (1983), whose Jacobian is not symmetric, against their cusp and Table V. ' +
      'The roofs are those of Sze, Liu and Lo (2004), as shallow shells. The residual rule’s tolerance is a share of a kilonewton’s load; the count of steps depends on the basis, so it is held loosely.',
    cases: [
      ...aircraftCases('series', bySeries),
      claim('Its first two folds at x6 = -0.008 lie on one curve', bySeries.foldCurves.length === 1),
      ...aircraftCases('PITCON', aircraftFolds({ method: 'pitcon', samplesPerStep: 1 })),
      ...cases,
    ],
    plots: [
      {
        name: 'folds',
        title: 'The aircraft’s folds, and their cusp',
        xLabel: 'Aileron, x7',
        yLabel: 'Elevator, x6',
        series: bySeries.foldCurves.map(({ points }) => ({
          label: 'Folds',
          x: points.map(({ x7 }) => x7),
          y: points.map(({ x6 }) => x6),
        })),
      },
      plot,
    ],
  };
}
