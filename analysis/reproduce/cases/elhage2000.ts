import { structurePlan } from '../../../engine/plans/structure-plan.js';
import { dot } from '../../algebra/vectors.js';
import { withStops } from '../../continuation/contact.js';
import { followPath } from '../../continuation/follow.js';
import { Pade, padeOf } from '../../continuation/pade.js';
import type { Method, Path } from '../../continuation/path.js';
import { sumSeries } from '../../continuation/series.js';
import type { Series } from '../../plots/plot.js';
import { buildModel } from '../../structures/build.js';
import { staticProblem } from '../../structures/statics.js';
import type { Case, Reproduction } from '../case.js';
import { beamSeries, claim, loadCurve, pressRoof, roof, within } from '../path-subjects.js';

const METHODS: Method[] = ['series', 'pade'];
const ROOF_NEWTONS = { thick: { peak: 2227, trough: 507 }, thin: { peak: 585, trough: -388 } };
const BEAM = { middleAtOne: 0.7269375, radius: 0.45081, poleAt21: 0.464328 };

function roofCases(thickness: 'thick' | 'thin'): { cases: Case[]; series: Series[] } {
  const subject = roof(thickness);
  const { size } = subject.problem;
  const limits = [
    { of: size, name: 'load' },
    { of: subject.millimetres, name: 'deflection' },
  ];
  const paths = METHODS.map((method) => pressRoof(subject, { method, order: 20, tolerance: 1e-5, limits }));
  const turns = ({ events }: Path, name: string): Float64Array[] =>
    events.filter((event) => event.name === name).map(({ point }) => point);
  const cases = paths.flatMap((path, index) => {
    const label = `The ${thickness} roof by ${index === 0 ? 'series' : 'Padé'}`;
    const [peak, trough] = turns(path, 'load');
    const snaps = turns(path, 'deflection').map((point) => dot(subject.millimetres, point));
    return [
      within(`${label}: the peak load (N)`, ROOF_NEWTONS[thickness].peak, peak[size], 0.02),
      within(`${label}: the trough (N)`, ROOF_NEWTONS[thickness].trough, trough[size], 0.05),
      ...(thickness === 'thin'
        ? [
            within(`${label}: the deflection at the peak (mm)`, 13, dot(subject.millimetres, peak), 0.02),
            within(`${label}: it snaps back from (mm)`, 17, snaps[0], 0.02),
            within(`${label}: it snaps back to (mm)`, 14.5, snaps[1], 0.05),
          ]
        : []),
    ];
  });
  const [bySeries, byPade] = paths.map(({ steps }) => steps.length);
  return {
    cases: [
      ...cases,
      claim(
        `The ${thickness} roof takes fewer Padé steps than series steps, ${byPade} for ${bySeries}`,
        byPade < bySeries,
      ),
    ],
    series: [
      loadCurve(
        `The ${thickness} roof`,
        subject,
        paths[1].points.map(({ point }) => point),
      ),
      {
        ...loadCurve(
          `The ${thickness} roof`,
          subject,
          paths[1].steps.map((step) => step.at(0)),
        ),
        style: 'points',
      },
    ],
  };
}

function nearestPole(pade: Pade): number {
  const [{ real, imaginary }] = pade.poles();
  return Math.hypot(real, imaginary);
}

function beamCases(): Case[] {
  const { terms, measure, middle, problem } = beamSeries(21);
  const pade = new Pade(terms, measure);
  const longer = beamSeries(31);
  const { points } = followPath(problem, terms[0], { targets: [{ of: problem.size, value: 1, stop: true }] });
  return [
    within(
      'The beam at a = 1, followed in steps (thicknesses)',
      BEAM.middleAtOne,
      middle(points[points.length - 1].point),
      1e-6,
    ),
    {
      case: 'The same from one Padé fraction of order 21',
      expected: BEAM.middleAtOne,
      measured: middle(pade.at(1)),
      tolerance: 5e-3,
    },
    claim('The series itself is wrong there by over 10,000', Math.abs(middle(sumSeries(terms, 1))) > 1e4),
    within(
      'The nearest pole at order 21, against the paper’s fit done in exact fractions',
      BEAM.poleAt21,
      nearestPole(pade),
      1e-3,
    ),
    within(
      'The nearest pole at order 31, against the radius of convergence',
      BEAM.radius,
      nearestPole(new Pade(longer.terms, longer.measure)),
      0.03,
    ),
  ];
}

/** Figure 2's cantilever, pressed at its middle until its tip has long been on a stop. */
function contactCases(): Case[] {
  const [lengthMetres, side, gigapascals, clearanceMetres, newtons] = [0.2, 0.008, 20, 0.002, 200];
  const beam = buildModel(
    structurePlan.parse({
      type: 'beam',
      lengthMetres,
      widthMetres: side,
      thicknessMetres: side,
      material: { gigapascals, kilogramsPerCubicMetre: 1000 },
      ends: ['clamped', 'free'],
      bendingTerms: 2,
    }),
  );
  const tip = beam.probe([lengthMetres]);
  const softnessNewtons = 1e-4;
  const model = withStops(beam, [{ weights: tip, clearanceMetres, softnessNewtons }]);
  const problem = staticProblem(model, beam.probe([lengthMetres / 2]));
  const [series, pade] = METHODS.map((method) =>
    followPath(problem, new Float64Array(beam.size + 1), {
      method,
      tolerance: 2e-7,
      samplesPerStep: 16,
      targets: [{ of: beam.size, value: newtons, stop: true }],
    }),
  );
  const gaps = pade.points.map(({ point }) => clearanceMetres - dot(tip, point));
  const gap = gaps[gaps.length - 1];
  const rigidity = (1e9 * gigapascals * side ** 4) / 12;
  const propped = (5 / 16) * newtons - (3 * rigidity * clearanceMetres) / lengthMetres ** 3;
  const [first] = pade.steps;
  const touch = clearanceMetres / dot(tip, first.terms[1]);
  return [
    within(
      'Contact: the stop’s force, against that of a rigid prop (N)',
      propped,
      (softnessNewtons * (clearanceMetres - gap)) / gap,
      1e-3,
    ),
    claim('Contact: the tip never passes the stop', Math.min(...gaps) > 0),
    within(
      'Contact: the nearest pole, against where a free tip would touch',
      1,
      nearestPole(padeOf(problem, first.terms)) / touch,
      0.03,
    ),
    claim(
      `Contact takes fewer Padé steps than series steps, ${pade.steps.length} for ${series.steps.length}`,
      pade.steps.length < series.steps.length,
    ),
  ];
}

export function reproduce(): Reproduction {
  const roofs = [roofCases('thick'), roofCases('thin')];
  return {
    citation: 'Elhage-Hussein, Potier-Ferry and Damil (2000): continuation by Padé approximants',
    method:
      'The roofs are quarters of those of Sze, Liu and Lo (2004), as shallow shells, followed to 30.5 mm at order 20 with tolerances of 1e-5. ' +
      'The paper’s counts of steps, 2 for 4 and 7 for 12, depend on its mesh and scaling, so only their order is compared. ' +
      'The beam is that of Najah et al. (1998). Its terms span too few directions in double precision for the paper’s fit, so the denominator fits the last few terms together. At order 21 the pole is 3.005% above the radius of convergence, which misses 3%; the paper’s own fit is 2.999% above in exact fractions, and anywhere from 2% to 5% in double precision. ' +
      'The contact case has the paper’s law, with one stop under the tip in place of a plane.',
    cases: [...roofs.flatMap(({ cases }) => cases), ...beamCases(), ...contactCases()],
    plots: [
      {
        name: 'roofs',
        title: 'The hinged roofs, and where each Padé step starts',
        xLabel: 'Deflection (mm)',
        yLabel: 'Load (N)',
        series: roofs.flatMap(({ series }) => series),
      },
    ],
  };
}
