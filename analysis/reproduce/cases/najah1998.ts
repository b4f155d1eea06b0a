import { Qr } from '../../algebra/qr.js';
import { dot } from '../../algebra/vectors.js';
import { followPath } from '../../continuation/follow.js';
import { padeOf } from '../../continuation/pade.js';
import type { Method, PathOptions, Reading, Step } from '../../continuation/path.js';
import { withProjectedLoad } from '../../continuation/ritz.js';
import { Station } from '../../continuation/station.js';
import type { Case, Reproduction } from '../case.js';
import { beamSeries, claim, loadCurve, pressRoof, type Roof, roof, within } from '../path-subjects.js';

/** Table 1, the exact column: the order of a term, that of a vector of the basis, and the coordinate. */
const TABLE_1 = [
  [1, 1, 0.4309458],
  [3, 1, -0.31160697],
  [3, 3, 2.7554324e-3],
  [9, 1, 6.635],
  [9, 5, 2.6820903e-4],
  [11, 5, -1.0232441e-3],
];
const METHODS: Method[] = ['series', 'pade', 'ritz'];
const RESIDUAL = 1e-3;

function beamCases(): Case[] {
  const { terms, measure, middle } = beamSeries(11);
  const { coordinates } = new Qr(terms.filter((_, order) => order % 2 === 1).map(measure));
  return [
    ...TABLE_1.map(([order, vector, exact]) =>
      within(`Table 1: α(${order}, ${vector})`, exact, coordinates[(order - 1) / 2][(vector - 1) / 2], 1e-6),
    ),
    within('The beam’s middle: the coefficient of a³', -0.72, middle(terms[3]), 1e-6),
    within('The beam’s middle: the coefficient of a⁵', 1.573714, middle(terms[5]), 1e-6),
  ];
}

function firstStep({ problem, rest, kilonewton }: Roof, options: PathOptions): Step {
  return followPath(problem, rest, { residualTolerance: RESIDUAL * kilonewton, mostSteps: 1, ...options })
    .steps[0];
}

const reach = ({ millimetres }: Roof, step: Step): number => dot(millimetres, step.at(step.length));

function ranking(name: string, subject: Roof, order: number): Case {
  const [series, pade, ritz] = METHODS.map((method) =>
    reach(subject, firstStep(subject, { method, order, parameter: subject.millimetres })),
  );
  const shown = [series, pade, ritz].map((millimetres) => millimetres.toFixed(1)).join(', ');
  return claim(
    `${name} roof, order ${order}: series, Padé and Ritz reach further in turn, to ${shown} mm`,
    series < pade && pade < ritz,
  );
}

function parameterCase(thin: Roof): Case {
  const by = (parameter?: Reading): number =>
    reach(thin, firstStep(thin, { method: 'series', order: 18, parameter }));
  return claim(
    'Thin roof, order 18: the load is a worse parameter than the deflection or the arc length',
    by(thin.problem.size) < Math.min(by(thin.millimetres), by()),
  );
}

export function reproduce(): Reproduction {
  const [thick, thin] = [roof('thick'), roof('thin')];
  const { problem, rest, millimetres } = thick;
  const depths = Array.from({ length: 32 }, (_, index) => (index + 1) / 2);
  const exact = pressRoof(thick, {
    limits: [],
    targets: depths.map((value) => ({ of: millimetres, value, stop: value === depths.at(-1), rough: true })),
  }).events.map(({ point }) => point);
  const series = firstStep(thick, { method: 'series', order: 3, parameter: millimetres });
  const pade = padeOf(problem, series.terms);
  const project = (step: Step): Step => withProjectedLoad(new Station(problem, rest, millimetres), step);
  const curves = Object.entries({
    Series: series,
    'Series, projected': project(series),
    'Padé, projected': project({ ...series, at: (a) => pade.at(a) }),
  }).map(([label, step]) =>
    loadCurve(
      label,
      thick,
      depths.map((depth) => step.at(depth)),
    ),
  );
  const [plain, projected] = curves.map(({ y }) =>
    Math.max(...exact.map((point, index) => Math.abs(point[problem.size] - y[index]))),
  );
  return {
    citation:
      'Najah, Cochelin, Damil and Potier-Ferry (1998): series, Padé and Ritz forms of the asymptotic numerical method',
    method:
      'The beam of Table 1 is clamped, with immovable ends, and on polynomials. The roofs are quarters of those of Sze, Liu and Lo (2004), as shallow shells. ' +
      'A step there ends at a residual of 0.001 of a kilonewton’s load. Its meaning depends on the basis, so only the order of the three methods is compared.',
    cases: [
      ...beamCases(),
      ...[8, 16, 24].map((order) => ranking('Thick', thick, order)),
      ...[8, 24].map((order) => ranking('Thin', thin, order)),
      parameterCase(thin),
      claim('Thick roof, order 3: projection brings the load nearer to its exact value', projected < plain),
    ],
    plots: [
      {
        name: 'projection',
        title: 'The thick roof from one series of order 3',
        xLabel: 'Deflection (mm)',
        yLabel: 'Load (N)',
        series: [{ ...loadCurve('Exact', thick, exact), style: 'points' }, ...curves],
      },
    ],
  };
}
