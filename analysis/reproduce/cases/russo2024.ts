import { loadNativeKernels } from '../../../host-bridge/native-kernels.js';
import type { Series } from '../../plots/plot.js';
import { duffingMetres } from '../../reference/duffing.js';
import { publishedSav } from '../../reference/published-sav.js';
import { ReleasedGrid, releaseModes, type Stretching } from '../../reference/released-string.js';
import { largestDrift, logSlope, millisecondsOf, relativeGap } from '../../reference/series-measures.js';
import { cyclesOf, peakHertz, type Release, type TautString } from '../../reference/taut-string.js';
import type { Case, Reproduction } from '../case.js';

type Findings = Pick<Reproduction, 'cases' | 'plots'>;

const RATE_HERTZ = 44100;
/** Figure 1, which gives no length. */
const STRING: TautString = {
  lengthMetres: 1,
  kilogramsPerMetre: 8000 * 3.97e-7,
  tensionNewtons: 75,
  stretchNewtons: 174e9 * 3.97e-7,
  bendingStiffness: 174e9 * 1.25e-14,
  lossPerSecond: 0.92,
  viscosity: 2.86e-4,
};
const LOSSLESS = { ...STRING, lossPerSecond: 0, viscosity: 0 };
/** From the elliptic integral, and the linear string's. */
const DUFFING_HERTZ = 90.2395;
const LINEAR_HERTZ = 76.8462;
const SHIFT_JOULES = 3e-5;
const START_METRES = { mean: 0.015, pointwise: 0.01 };

const release = (metres: number, oversampling: number, seconds: number, string = STRING): Release => ({
  string,
  amplitudes: [metres],
  rateHertz: oversampling * RATE_HERTZ,
  seconds,
});
const figure = (name: string, expected: number, measured: number, tolerance: number): Case => ({
  case: name,
  expected,
  measured,
  tolerance,
});
const claim = (name: string, holds: boolean): Case => figure(`${name} (1 if so)`, 1, Number(holds), 0);
const onGrid = (start: Release, stretching: Stretching): ReturnType<ReleasedGrid['play']> =>
  new ReleasedGrid(start, stretching, loadNativeKernels()).play();
const every = (stride: number, values: Float64Array): Float64Array =>
  values.filter((_, frame) => frame % stride === 0);
const last = (values: ArrayLike<number>): number => values[values.length - 1];

function energy(): Findings {
  const series = (['mean', 'pointwise'] as const).map((stretching) => {
    const joules = new ReleasedGrid(release(START_METRES[stretching], 1, 0.05), stretching).totalJoules();
    return {
      label: `Grid, ${stretching} tension`,
      x: millisecondsOf(joules, RATE_HERTZ),
      y: joules.map((value) => 1 - value / joules[0]),
      joules,
    };
  });
  return {
    cases: series.map(({ label, joules }) =>
      figure(`${label}: relative change in stored plus lost energy`, 0, largestDrift(joules), 1e-12),
    ),
    plots: [
      {
        name: 'energy',
        title: 'The energy error of eq. 39',
        xLabel: 'Time (ms)',
        yLabel: 'Relative error',
        series,
      },
    ],
  };
}

function pitch(): Findings {
  const lossless = release(START_METRES.mean, 10, 0.02, LOSSLESS);
  const lossy = release(START_METRES.mean, 1, 5);
  const forms = { Grid: (start: Release) => onGrid(start, 'mean').middleMetres, Modes: releaseModes };
  const results = Object.entries(forms).map(([label, play]) => ({
    label,
    duffing: cyclesOf(play(lossless), lossless.rateHertz).hertz[0],
    ...cyclesOf(play(lossy), RATE_HERTZ),
  }));
  return {
    cases: [
      ...results.flatMap(({ label, duffing, hertz }) => [
        figure(`${label}: lossless pitch at 15 mm (Hz)`, DUFFING_HERTZ, duffing, 0.001),
        claim(
          `${label}: with loss, every cycle is lower than the last`,
          hertz.every((value, cycle) => cycle === 0 || value < hertz[cycle - 1]),
        ),
        figure(`${label}: pitch after 5 s (Hz)`, LINEAR_HERTZ, last(hertz), 0.005),
      ]),
    ],
    plots: [
      {
        name: 'glide',
        title: 'The falling pitch with the mean tension',
        xLabel: 'Time (s)',
        yLabel: 'Pitch (Hz)',
        series: results.map(({ label, seconds, hertz }, index) => ({
          label,
          x: seconds,
          y: hertz,
          style: index ? 'dashed' : 'line',
        })),
      },
    ],
  };
}

function convergence(): Findings {
  const factors = [8, 16, 32, 64];
  const start = (stretching: Stretching, factor: number): Release =>
    release(START_METRES[stretching], factor, 0.03);
  const exact = duffingMetres(start('mean', 1));
  const pointwise = [...factors, 128].map((factor) =>
    every(factor, onGrid(start('pointwise', factor), 'pointwise').middleMetres),
  );
  const gaps = (play: (start: Release) => Float64Array): number[] =>
    factors.map((factor) => relativeGap(every(factor, play(start('mean', factor))), exact));
  const series = [
    {
      label: 'Grid, mean tension',
      order: 1,
      x: factors,
      y: gaps((each) => onGrid(each, 'mean').middleMetres),
    },
    {
      label: 'Grid, pointwise tension',
      order: 1,
      x: factors,
      y: factors.map((_, index) => relativeGap(pointwise[index], pointwise[index + 1])),
    },
    { label: 'Modes, mean tension', order: 2, x: factors, y: gaps(releaseModes) },
  ];
  const published = every(16, publishedSav(start('pointwise', 16), SHIFT_JOULES).middleMetres);
  return {
    cases: [
      ...series.map(({ label, order, y }) =>
        figure(`${label}: order of convergence`, order, -logSlope(factors, y), 0.15),
      ),
      figure(
        'Pointwise tension at 16 times the rate: relative gap to the published scheme',
        0,
        relativeGap(pointwise[1], published),
        1e-4,
      ),
    ],
    plots: [
      {
        name: 'convergence',
        title: 'The error over the first 30 ms',
        xLabel: 'Rate over 44.1 kHz',
        yLabel: 'Relative error',
        logX: true,
        logY: true,
        series,
      },
    ],
  };
}

function drift(): Findings {
  const start = release(0.03, 1, 8);
  const [shifted, unshifted] = [SHIFT_JOULES, 0].map((shift) => publishedSav(start, shift));
  const cured = onGrid(start, 'pointwise');
  const endCents = (metres: Float64Array): number =>
    1200 *
    Math.log2(peakHertz(every(20, metres.subarray(-RATE_HERTZ)), RATE_HERTZ / 20, 40, 140) / LINEAR_HERTZ);
  const envelope = (label: string, auxiliary: Float64Array): Series => {
    const x = Array.from({ length: 20 * start.seconds }, (_, step) => step / 20);
    const spans = x.map((seconds) => auxiliary.subarray(seconds * RATE_HERTZ, (seconds + 0.05) * RATE_HERTZ));
    return {
      label,
      x,
      y: spans.map((span) => span.reduce((most, value) => Math.max(most, Math.abs(value)), 0)),
    };
  };
  const series = [
    envelope('As published', shifted.auxiliary),
    envelope('As published, with no shift', unshifted.auxiliary),
    envelope('Tautline', cured.auxiliary),
  ];
  return {
    cases: [
      claim(
        'As published, Ψ ends over a tenth away from its least value',
        Math.abs(last(shifted.auxiliary) / Math.sqrt(SHIFT_JOULES) - 1) > 0.1,
      ),
      claim(
        'As published with no shift, the note ends over 5 cents out of tune',
        Math.abs(endCents(unshifted.middleMetres)) > 5,
      ),
      figure(
        'With the drift removed: Ψ at the end, over Ψ at the start',
        0,
        last(series[2].y) / series[2].y[0],
        1e-6,
      ),
      figure(
        'With the drift removed: error of pitch at the end (cents)',
        0,
        endCents(cured.middleMetres),
        0.1,
      ),
    ],
    plots: [
      {
        name: 'drift',
        title: 'The auxiliary variable after a start at 3 cm',
        xLabel: 'Time (s)',
        yLabel: 'Largest |Ψ| (√J)',
        logY: true,
        series,
      },
    ],
  };
}

export function reproduce(): Reproduction {
  const findings = [energy(), pitch(), convergence(), drift()];
  return {
    citation: 'Russo, Bilbao and Ducceschi (2024): nonlinear strings by scalar auxiliary variable',
    method:
      'The string of Figure 1, taken as 1 m long, on the engine’s grid and modal kernels. The lossless pitch is taken at 441 kHz, and the energy, glide and drift at 44.1 kHz. ' +
      'The grid is made stable for three times the resting tension: at the limit of eq. 34 itself, these amplitudes break into spurious oscillation. ' +
      'With the mean tension the error is against the Duffing equation; with the pointwise tension, against twice the rate. ' +
      'The engine’s modes are tuned exactly, so they converge at second order where the paper reports first.',
    cases: findings.flatMap(({ cases }) => cases),
    plots: findings.flatMap(({ plots }) => plots),
  };
}
