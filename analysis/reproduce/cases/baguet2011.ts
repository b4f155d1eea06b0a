import { InputError } from '../../../engine/input-error.js';
import { dot, scaled } from '../../algebra/vectors.js';
import { plannedLoading } from '../../preload/loading.js';
import { largestDrift, logSlope } from '../../reference/series-measures.js';
import { STRETCHED_MASS } from '../../reference/stretched-mass.js';
import { Integrator, type IntegratorOptions } from '../../transient/integrator.js';
import { type Case, type Reproduction, small } from '../case.js';
import { quarterRoof } from '../shells.js';

const STEP_SECONDS = 0.0005;
const STEP_COUNT = 200;
/** A little above the thin roof's static peak, reached after half of the run. */
const PEAK_NEWTONS = 900;
const TOLERANCE = 1e-8;
const ORDER = 10;

const claim = (name: string, holds: boolean): Case => ({
  case: name,
  expected: 1,
  measured: Number(holds),
  tolerance: 0,
});

function swing(
  stepSeconds: number,
  count: number,
  spectralRadius = 1,
): { joules: Float64Array; end: number } {
  const integrator = new Integrator(STRETCHED_MASS, { stepSeconds, spectralRadius, displacement: [1] });
  const joules = Float64Array.from({ length: count + 1 }, (_, step) => {
    if (step > 0) integrator.step();
    return integrator.storedJoules();
  });
  return { joules, end: integrator.displacement[0] };
}

function order(spectralRadius: number): Case {
  const counts = [40, 80, 160, 320];
  const [exact, ...ends] = [5120, ...counts].map((count) => swing(2 / count, count, spectralRadius).end);
  const measured = -logSlope(
    counts,
    ends.map((end) => Math.abs(end - exact)),
  );
  return { case: `Order of convergence at ρ∞ = ${spectralRadius}`, expected: 2, measured, tolerance: 0.1 };
}

interface Snap {
  millimetres: number[];
  orders: number[];
  cost: Integrator['cost'];
  /** The most by which the stored energy departs from the load's work, over the most stored. */
  imbalance: number;
}

/** Stops early where the strategy fails. */
function snap(options: Partial<IntegratorOptions>): Snap {
  const { model, growing, deflection } = plannedLoading(quarterRoof(0.00635, 2));
  const load = (seconds: number): Float64Array =>
    scaled(growing, PEAK_NEWTONS * Math.min((2 * seconds) / (STEP_COUNT * STEP_SECONDS), 1));
  const usual = { stepSeconds: STEP_SECONDS, spectralRadius: 0.8, tolerance: TOLERANCE, order: ORDER };
  const integrator = new Integrator(model, { ...usual, load, ...options });
  const [millimetres, orders, gaps, joules]: number[][] = [[], [], [], []];
  try {
    while (orders.length < STEP_COUNT) {
      integrator.step();
      millimetres.push(1000 * dot(integrator.displacement, deflection));
      orders.push(integrator.cost.lastOrder);
      joules.push(integrator.storedJoules());
      gaps.push(Math.abs(joules[joules.length - 1] - integrator.suppliedJoules));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return { millimetres, orders, cost: integrator.cost, imbalance: Math.max(...gaps) / Math.max(...joules) };
}

export function reproduce(): Reproduction {
  const [adaptive, fixed, frozen, switching] = (['adaptive', 'fixed', 'frozen', 'switching'] as const).map(
    (strategy) => snap({ strategy }),
  );
  const ample = snap({ strategy: 'fixed', order: Math.max(...adaptive.orders) });
  const gap = Math.max(
    ...switching.millimetres.map((value, at) => Math.abs(value - adaptive.millimetres[at])),
  );
  const costs = ({ cost }: Snap): string => `${cost.factorings} matrices and ${cost.rightSides} right sides`;
  const milliseconds = adaptive.orders.map((_, step) => 1000 * STEP_SECONDS * (step + 1));
  return {
    citation: 'Baguet and Cochelin (2011): adaptive series for nonlinear transient dynamics',
    method:
      'The paper’s two examples take their data from elsewhere. Energy and order are measured on a unit mass with the strain u + u²/2. ' +
      `The strategies are compared as a quarter of the thin hinged roof snaps through, in ${STEP_COUNT} steps with the paper’s time step, ρ∞ and tolerance: ` +
      `the adaptive order takes ${costs(adaptive)}, a frozen matrix at order ${ORDER} that switches to it ${costs(switching)}, and the least fixed order that suffices ${costs(ample)}. ` +
      'Energy is conserved at ρ∞ = 1, where the paper says 0, and the sign and the half of its equation 19 are corrected.',
    cases: [
      small(
        'One mass, 2000 steps: relative drift of the energy',
        largestDrift(swing(0.1, 2000).joules),
        1e-10,
      ),
      order(1),
      order(0.8),
      small(
        'The roof at ρ∞ = 1: energy against the load’s work',
        snap({ spectralRadius: 1, tolerance: 1e-13 }).imbalance,
        1e-10,
      ),
      claim(
        'The adaptive order carries the roof through its snap',
        adaptive.millimetres[STEP_COUNT - 1] > 20,
      ),
      claim(
        `A fixed order of ${ORDER} fails in the snap, with a fresh or a frozen matrix`,
        [fixed, frozen].every(({ orders }) => orders.length < STEP_COUNT),
      ),
      small(
        'Switching from frozen to adaptive gives the same motion (mm)',
        switching.orders.length < STEP_COUNT ? Infinity : gap,
        1e-4,
      ),
      claim('Switching factors fewer matrices', switching.cost.factorings < adaptive.cost.factorings),
      claim(
        'The adaptive order solves the fewest right sides',
        [switching, ample].every(({ cost }) => cost.rightSides > adaptive.cost.rightSides),
      ),
    ],
    plots: [
      {
        name: 'snap',
        title: 'The roof snaps through, and the order of the series follows',
        xLabel: 'Time (ms)',
        yLabel: 'Deflection (mm), and order',
        series: [
          { label: 'Deflection', x: milliseconds, y: adaptive.millimetres },
          { label: 'Adaptive order', x: milliseconds, y: adaptive.orders },
        ],
      },
    ],
  };
}
