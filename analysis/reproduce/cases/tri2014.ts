import { membranePlan } from '../../../engine/plans/membrane-plan.js';
import { membraneModes } from '../../../engine/resonators/membrane-modes.js';
import { axis } from '../../algebra/vectors.js';
import { followPath, type Path } from '../../continuation/follow.js';
import type { Problem } from '../../continuation/problem.js';
import { Station } from '../../continuation/station.js';
import { type Point, turned } from '../../elements/polygon.js';
import { poissonProblem } from '../../meshless/poisson-problem.js';
import { Rim } from '../../meshless/rim.js';
import type { Plot } from '../../plots/plot.js';
import {
  firstZero,
  parameterAtPole,
  seekSingularPoint,
  stepAccumulations,
} from '../../stability/detectors.js';
import { steadyIndicator } from '../../stability/steady-indicator.js';
import { linearModes } from '../../structures/build.js';
import type { Case, Reproduction } from '../case.js';

const ROUNDNESS = 1.5;
const EIGENVALUE = 2 * Math.PI ** 2;
const IMPERFECTION = 1e-6;
/** Projected on the first mode, the equation is (λ - 2π²) u + (8 / 3π)² u² + (4 / π)² λ ξ = 0. */
const FOLD_SHIFT = 2 * (8 / (3 * Math.PI)) * (4 / Math.PI) * Math.sqrt(EIGENVALUE * IMPERFECTION);
const FOLD = 4.8115;

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const restOf = ({ size }: Problem): Float64Array => new Float64Array(size + 1);

function aroundSquare(low: number, high: number): Point[] {
  const rim = new Rim([
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ]);
  return range(16).map((index) => rim.at((index * rim.length) / 16));
}

/** Example 1, with the sign of λ turned so that the bifurcation lies where the paper reports it. */
function square(imperfection: number): Problem {
  const centres = range(25).map((index): Point => [((index % 5) + 1) / 6, (Math.floor(index / 5) + 1) / 6]);
  return poissonProblem(
    { centres, roundness: ROUNDNESS, rim: aroundSquare(0, 1), sources: aroundSquare(-4, 5) },
    { source: (u, lambda) => u.times(u).plus(lambda.times(u.plus(imperfection))) },
  );
}

function squareBranch(problem: Problem): Path {
  const until = (point: Float64Array): boolean => Math.abs(point[12]) > 3;
  return followPath(problem, restOf(problem), { method: 'series', order: 15, tolerance: 1e-10, until });
}

function squareCases(): { cases: Case[]; plots: Plot[] } {
  const problems = [square(IMPERFECTION), square(-IMPERFECTION)];
  const paths = problems.map(squareBranch);
  const [problem] = problems;
  const [step] = paths[0].steps;
  const { size } = problem;
  const indicator = steadyIndicator(
    new Station(problem, restOf(problem), axis(size + 1, size)),
    step.terms,
    step.length,
  );
  // Until the bifurcation the path hardly leaves u = 0, so its parameter is λ itself.
  const forms = {
    direct: (lambda: number) => indicator.direct(axis(size + 1, size, lambda)),
    series: indicator.series,
    Padé: indicator.pade,
  };
  const caseOf = (name: string, measured = Number.NaN, expected = EIGENVALUE): Case => ({
    case: `Square, 25 points: λ by ${name}`,
    expected,
    measured,
    tolerance: 5e-4 * EIGENVALUE,
  });
  const [folding, passing] = paths.map((path, index) => stepAccumulations(problems[index], path)[0]?.[size]);
  const lambdas = range(51).map((index) => index / 2);
  return {
    cases: [
      caseOf('gathering steps, ξ < 0', passing),
      caseOf('gathering steps, ξ > 0, against the fold that ξ makes', folding, EIGENVALUE - FOLD_SHIFT),
      caseOf('the first real Padé pole', parameterAtPole(problem, step)),
      ...Object.entries(forms).map(([name, form]) => caseOf(`the ${name} indicator`, firstZero(form, 25))),
    ],
    plots: [
      {
        name: 'branches',
        title: 'The ends of the steps gather at the bifurcation',
        xLabel: 'λ',
        yLabel: 'u at the centre',
        series: paths.map(({ points }, index) => ({
          label: `ξ = ${index ? '−' : ''}10⁻⁶`,
          x: points.map(({ point }) => point[size]),
          y: points.map(({ point }) => point[12]),
          style: 'points',
        })),
      },
      {
        name: 'indicator',
        title: 'The indicator from one factoring',
        xLabel: 'λ',
        yLabel: 'μ',
        series: Object.entries(forms).map(([label, form], index) => ({
          label,
          x: lambdas,
          y: lambdas.map(form),
          style: (['points', 'line', 'dashed'] as const)[index],
        })),
      },
    ],
  };
}

/** Example 2. The 69 points are those of a square grid that lie within the circle. */
function disc(rimCount: number): Problem {
  const circle = (radius: number): Point[] =>
    range(rimCount).map((index) => turned([radius, 0], (2 * Math.PI * index) / rimCount));
  const centres = range(81)
    .map((index): Point => [(((index % 9) - 4) * 3) / 14, ((Math.floor(index / 9) - 4) * 3) / 14])
    .filter((point) => Math.hypot(...point) < 1);
  return poissonProblem(
    { centres, roundness: ROUNDNESS, rim: circle(1), sources: circle(8) },
    {
      source: (u, lambda, [x, y]) => u.times(u).minus(lambda.times(4 + (x * x + y * y) ** 2)),
      rimValue: ([x, y]) => x * x + y * y,
    },
  );
}

function discCases(): Case[] {
  const [coarse, fine] = [disc(10), disc(20)];
  const { events } = followPath(coarse, restOf(coarse), { limits: [{ of: coarse.size, stop: true }] });
  const { singular } = seekSingularPoint(fine, restOf(fine), 10, { tolerance: 1e-8 });
  return Object.entries({
    '10 on the rim: λ at the turn of the path': events[0]?.point,
    '20 on the rim: λ at the indicator’s first zero': singular,
  }).map(([name, point]) => ({
    case: `Disc, 69 points and ${name}`,
    expected: FOLD,
    measured: point?.at(-1) ?? Number.NaN,
    tolerance: 1e-3,
  }));
}

function drumheadCases(): Case[] {
  const [radiusMetres, tensionNewtonsPerMetre, kilogramsPerSquareMetre] = [0.18, 3000, 0.26];
  const plan = membranePlan.parse({
    type: 'membrane',
    outline: { shape: 'disc', radiusMetres },
    tensionNewtonsPerMetre,
    kilogramsPerSquareMetre,
    modeCount: 17,
  });
  const modes = linearModes(plan, plan.modeCount);
  const { zeros, orders, turned: twins } = membraneModes(plan.modeCount);
  const hertzPerZero =
    Math.sqrt(tensionNewtonsPerMetre / kilogramsPerSquareMetre) / (2 * Math.PI * radiusMetres);
  return range(zeros.length)
    .filter((mode) => !twins[mode])
    .map((mode) => {
      const expected = zeros[mode] * hertzPerZero;
      const pair = modes.slice(mode, orders[mode] ? mode + 2 : mode + 1).map(({ hertz }) => hertz);
      const circles = orders
        .slice(0, mode + 1)
        .filter((order, at) => order === orders[mode] && !twins[at]).length;
      return {
        case: `Round drumhead: mode (${orders[mode]}, ${circles})${orders[mode] ? ', the worse twin' : ''}, Hz`,
        expected,
        measured: pair.sort((a, b) => Math.abs(b - expected) - Math.abs(a - expected))[0],
        tolerance: 0.002 * expected,
      };
    });
}

export function reproduce(): Reproduction {
  const { cases, plots } = squareCases();
  return {
    citation: 'Tri, Zahrouni and Potier-Ferry (2014): bifurcation indicators with meshless collocation',
    method:
      'Both examples use the paper’s numbers of points, its sources and c = 1.5. The square is compared with the exact 2π², ' +
      'with f = 1 and the sign of λ turned, since as printed the bifurcation lies at negative λ. The disc’s equation as printed ' +
      'is first singular at a fold, 4.8115, and not at the paper’s 2.8899. With the paper’s 10 points on the rim, the collocation has a false mode that turns singular before the fold, so the indicator is given 20. ' +
      'The drumhead goes through the solver that ' +
      '`tautline bake` uses, and is compared with the zeros of Bessel functions.',
    cases: [...cases, ...discCases(), ...drumheadCases()],
    plots,
  };
}
