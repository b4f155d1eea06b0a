import { formulaProblem } from '../../continuation/formula-problem.js';
import type { Plot } from '../../plots/plot.js';
import { seekSingularPoint } from '../../stability/detectors.js';
import type { Dynamics } from '../../stability/dynamics.js';
import { hopfIndicator } from '../../stability/hopf-indicator.js';
import { hopfPointsNear } from '../../stability/hopf-point.js';
import type { Case, Reproduction } from '../case.js';
import { type ChannelPlan, expansionMesh } from '../flow/channel.js';
import { flowProblem } from '../flow/navier-stokes.js';

const CITATION = 'Cadou, Potier-Ferry and Cochelin (2006): indicators of steady and Hopf bifurcations';
const BAND: [number, number] = [0, 4];
/** 648 elements, where the paper has 642. */
const CHANNEL: ChannelPlan = {
  inletLength: 2,
  outletLength: 45,
  inletColumns: 4,
  outletColumns: 52,
  stepRows: 3,
};

function brusselator(): { cases: Case[]; plot: Plot } {
  const dynamics: Dynamics = {
    ...formulaProblem(2, ([x, y, b]) => {
      const reaction = x.times(x).times(y).minus(b.times(x));
      return [x.minus(2).minus(reaction), reaction];
    }),
    mass: (vector) => vector,
  };
  const steady = (b: number): Float64Array => Float64Array.of(2, b / 2, b);
  const [found] = hopfPointsNear(dynamics, steady(4), BAND);
  const curves = [4, 4.6, 5].map((b) => ({ b, ...hopfIndicator(dynamics, steady(b), BAND) }));
  const { at, direct, samples } = curves[1];
  return {
    cases: [
      { case: 'Brusselator: B at the Hopf point', expected: 5, measured: found.point[2], tolerance: 1e-6 },
      { case: 'Brusselator: ω there', expected: 2, measured: found.radiansPerSecond, tolerance: 1e-6 },
      {
        case: 'Brusselator: ω of the indicator’s dip at B = 5',
        expected: 2,
        measured: curves[2].dips[0],
        tolerance: 1e-6,
      },
      {
        case: 'Brusselator: largest relative gap between the series and the direct indicator, B = 4.6',
        expected: 0,
        measured: Math.max(...samples.map((radians) => Math.abs(at(radians) / direct(radians) - 1))),
        tolerance: 1e-4,
      },
    ],
    plot: {
      name: 'hopf',
      title: 'The Hopf indicator touches zero at B = 5',
      xLabel: 'ω',
      yLabel: 'μ',
      series: curves.map((curve) => ({
        label: `B = ${curve.b}`,
        x: curve.samples,
        y: curve.samples.map(curve.at),
      })),
    },
  };
}

function symmetryBreaking(plan: ChannelPlan): { found: Case; plot: Plot } {
  const mesh = expansionMesh(plan);
  const rest = new Float64Array(mesh.size + 1);
  const { singular, parameters, values } = seekSingularPoint(flowProblem(mesh), rest, 300, {
    order: 14,
    tolerance: 1e-5,
  });
  const first = parameters.findLastIndex((reynolds) => reynolds < 160);
  return {
    found: {
      case: `Sudden expansion, ${mesh.elements.length} elements, outlet ${plan.outletLength}: Reynolds number at which symmetry breaks`,
      expected: 216,
      measured: singular?.[mesh.size] ?? Number.NaN,
      tolerance: 6,
    },
    plot: {
      name: 'expansion',
      title: 'The steady indicator of the sudden expansion',
      xLabel: 'Reynolds number',
      yLabel: 'μ',
      series: [
        {
          label: 'Series',
          x: parameters.slice(first),
          y: values.slice(first).map((value) => value / values[first]),
        },
      ],
    },
  };
}

export function reproduce(): Reproduction {
  const hopf = brusselator();
  const flow = symmetryBreaking(CHANNEL);
  return {
    citation: CITATION,
    method:
      'The Brusselator, x′ = 2 − (B + 1)x + x²y and y′ = Bx − x²y, is not in the paper, but its Hopf point is known exactly; ' +
      'the search starts at B = 4. The channel opens from a height of 1 to 2, with Q9/3 penalty elements and a parabolic ' +
      'inflow. The paper finds 214 to 215, and 210 to 222 is accepted, since the lengths here are not its own.',
    cases: [...hopf.cases, flow.found],
    plots: [hopf.plot, flow.plot],
  };
}

export function reproduceSlowly(): Reproduction {
  const plans = [
    { ...CHANNEL, outletLength: 90, outletColumns: 76 },
    { ...CHANNEL, inletColumns: 6, outletColumns: 78, stepRows: 5 },
  ];
  return {
    citation: CITATION,
    method: 'The sudden expansion again, with twice the outlet and with a finer mesh.',
    cases: plans.map((plan) => symmetryBreaking(plan).found),
    plots: [],
  };
}
