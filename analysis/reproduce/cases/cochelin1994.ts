import { axis, dot, norm } from '../../algebra/vectors.js';
import type { PathOptions } from '../../continuation/path.js';
import type { Problem } from '../../continuation/problem.js';
import { expandPath, sumSeries } from '../../continuation/series.js';
import { Station } from '../../continuation/station.js';
import type { Series } from '../../plots/plot.js';
import { logSlope } from '../../reference/series-measures.js';
import type { Reproduction } from '../case.js';
import { claim, loadCurve, pressRoof, type Roof, roof, within } from '../path-subjects.js';

const ORDERS = [10, 20];
/** Well above rounding error, and low enough to be well inside the radius of convergence. */
const RESIDUAL_NEWTONS = { least: 1e-9, most: 1e-7 };

function residualCurve({ problem, rest }: Roof, order: number): Series & { x: number[]; y: number[] } {
  const { terms } = expandPath(new Station(problem, rest, axis(rest.length, problem.size)), order);
  const x = Array.from({ length: 200 }, (_, index) => 0.02 * 1.025 ** index);
  return { label: `Order ${order}`, x, y: x.map((a) => norm(problem.residual(sumSeries(terms, a)))) };
}

function growth({ x, y }: { x: number[]; y: number[] }): number {
  const clear = (_: number, index: number): boolean =>
    y[index] > RESIDUAL_NEWTONS.least && y[index] < RESIDUAL_NEWTONS.most;
  return logSlope(x.filter(clear), y.filter(clear));
}

function factorings(subject: Roof, options: PathOptions): number {
  let count = 0;
  const problem: Problem = {
    ...subject.problem,
    linearise(point) {
      count++;
      return subject.problem.linearise(point);
    },
  };
  pressRoof({ ...subject, problem }, { ...options, limits: [], samplesPerStep: 1 });
  return count;
}

export function reproduce(): Reproduction {
  const thick = roof('thick');
  const residuals = ORDERS.map((order) => residualCurve(thick, order));
  const uncorrected: PathOptions = {
    method: 'series',
    tolerance: 1e-5,
    correctAbove: Number.POSITIVE_INFINITY,
  };
  const [low, high] = ORDERS.map((order) => pressRoof(thick, { ...uncorrected, order }));
  const [peak, trough] = high.events.map(({ point }) => point);
  const newtons = (point: Float64Array): number => point[thick.problem.size];
  const worstResidual = Math.max(...high.points.map(({ point }) => norm(thick.problem.residual(point))));
  const load = norm(thick.problem.linearise(thick.rest).parameterColumn) * newtons(peak);
  return {
    citation: 'Cochelin, Damil and Potier-Ferry (1994): the asymptotic numerical method',
    method:
      'The paper does not give enough to rebuild its cut-out cylinder, so its findings are checked on the thick hinged roof of Sze, Liu and Lo (2004): ' +
      'a quarter, as a shallow shell on polynomials. Steps follow equation 28 with a tolerance of 1e-5, and are never corrected.',
    cases: [
      ...ORDERS.map((order, index) => ({
        case: `Order ${order}: the power of the parameter with which the residual grows`,
        expected: order + 1,
        measured: growth(residuals[index]),
        tolerance: 0.5,
      })),
      within('The peak load (N)', 2227, newtons(peak), 0.02),
      within('The deflection there (mm)', 10.7, dot(thick.millimetres, peak), 0.02),
      within('The lowest load after it (N)', 507, newtons(trough), 0.05),
      within('The deflection there, at the trough (mm)', 19.5, dot(thick.millimetres, trough), 0.02),
      {
        case: 'Order 20: the largest residual, over the peak load',
        expected: 0,
        measured: worstResidual / load,
        tolerance: 4.4e-3,
      },
      claim('Order 20 takes fewer steps than order 10', high.steps.length < low.steps.length),
      claim(
        'It factors fewer matrices than the modified Newton method',
        factorings(thick, uncorrected) <
          factorings(thick, { method: 'pitcon', tolerance: 1e-5, frozenJacobian: true }),
      ),
    ],
    plots: [
      {
        name: 'residual',
        title: 'The residual of one series, from the unloaded roof',
        xLabel: 'Path parameter',
        yLabel: 'Norm of the residual',
        logX: true,
        logY: true,
        series: residuals,
      },
      {
        name: 'roof',
        title: 'The thick roof, by series of order 20',
        xLabel: 'Deflection (mm)',
        yLabel: 'Load (N)',
        series: [
          loadCurve(
            'Path',
            thick,
            high.points.map(({ point }) => point),
          ),
          {
            ...loadCurve(
              'Steps',
              thick,
              high.steps.map((step) => step.at(0)),
            ),
            style: 'points',
          },
        ],
      },
    ],
  };
}
