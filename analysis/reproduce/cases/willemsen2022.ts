import { GridCell, GridSetting, SHAPE_LENGTH, Shape } from '../../../engine/kernels/grid/layout.js';
import { typeScriptKernels } from '../../../engine/kernels/typescript.js';
import type { Plot } from '../../plots/plot.js';
import { GridModes, type Scheme } from '../../reference/grid-modes.js';
import { logSlope, relativeGap } from '../../reference/series-measures.js';
import type { Case, Reproduction } from '../case.js';

const RATE_HERTZ = 44100;
/** Each at its stability limit. */
const WAVE: Scheme = { tension: 1, bending: 0 };
const BAR: Scheme = { tension: 0, bending: 1 / 4 };
/** The upper half of Table 1, which is symmetric. */
const TABLE_CENTS = [
  [-96.0, -93.78, -91.82, -90.06, -88.49],
  [-91.54, -89.55, -87.75, -86.15],
  [-87.52, -85.69, -84.05],
  [-83.84, -82.16],
  [-80.47],
];
const FIRST_COUNT = 15;
const GAP_STEPS = 1000;

/** The deviation has one trough between two whole counts. This finds it to a thousandth of an interval. */
function worstCents(modes: GridModes, scheme: Scheme, counts: number[]): number {
  const at = (step: number): number =>
    modes.deviationCents(
      scheme,
      counts.map((count) => count + step / GAP_STEPS),
    );
  let [low, high] = [10, GAP_STEPS - 10];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (at(middle) < at(middle + 1)) high = middle;
    else low = middle + 1;
  }
  return at(low);
}

function deviationCases(modes: GridModes): Case[] {
  const figure = (
    name: string,
    scheme: Scheme,
    counts: number[],
    expected: number,
    tolerance = 0.02,
  ): Case => ({
    case: `${name}, ${counts.map((count) => `${count} to ${count + 1}`).join(' by ')} intervals: largest deviation (cents)`,
    expected,
    measured: worstCents(modes, scheme, counts),
    tolerance,
  });
  return [
    figure('Wave equation', WAVE, [15], -67.02),
    figure('Wave equation', WAVE, [19], -56.32),
    figure('Bar', BAR, [15], -96),
    figure('Bar', BAR, [19], -80.48),
    figure('Membrane', WAVE, [15, 15], -67.02),
    ...TABLE_CENTS.flatMap((row, first) =>
      row.map((cents, offset) =>
        figure('Table 1, plate', BAR, [FIRST_COUNT + first, FIRST_COUNT + first + offset], cents),
      ),
    ),
  ];
}

function modePlot(modes: GridModes): Plot {
  const sweep = Array.from({ length: 100 }, (_, step) => FIRST_COUNT + (step + 0.5) / 20).flatMap(
    (intervals) =>
      modes
        .angles(WAVE, [intervals])
        .slice(11)
        .map((angles) => ({ intervals, ...angles })),
  );
  const x = sweep.map(({ intervals }) => intervals);
  const kilohertz = RATE_HERTZ / (2000 * Math.PI);
  return {
    name: 'modes',
    title: 'The top modes of the wave equation as points are added',
    xLabel: 'Intervals',
    yLabel: 'Frequency (kHz)',
    series: [
      { label: 'Expected', x, y: sweep.map(({ expected }) => expected * kilohertz), style: 'points' },
      { label: 'Dynamic grid', x, y: sweep.map(({ measured }) => measured * kilohertz), style: 'points' },
    ],
  };
}

/** An ideal string in its first mode, heard at one place while its length goes from one count to another. */
function slide(from: number, to: number, oversampling: number): Float64Array {
  const kernels = typeScriptKernels.create();
  const { id, rows, cells, settings, stride, capacity } = kernels.addGrid(
    Math.max(from, to) * oversampling,
    1,
  );
  const count = from * oversampling;
  cells[GridCell.shape + Shape.intervals] = count;
  cells[GridCell.shape + Shape.tension] = 1;
  cells.copyWithin(GridCell.goal, GridCell.shape, GridCell.shape + SHAPE_LENGTH);
  cells[GridCell.goal + Shape.intervals] = to * oversampling;
  settings[GridSetting.glideFrames] = (RATE_HERTZ / 10) * oversampling;
  for (let point = 0; point < count; point++) {
    rows[stride + point] = Math.sin((Math.PI * Math.min(point + 1, count - 1)) / count);
    rows[capacity + stride + point] = rows[stride + point] * (1 - Math.cos(Math.PI / count));
  }
  return Float64Array.from({ length: RATE_HERTZ / 10 }, () => {
    kernels.ring(id, oversampling);
    return rows[stride + 4 * oversampling - 1];
  });
}

function convergence(): Pick<Reproduction, 'cases' | 'plots'> {
  const factors = [1, 2, 3, 5];
  const series = [
    { label: 'Halving the length', from: 16, to: 8 },
    { label: 'Doubling the length', from: 8, to: 16 },
  ].map(({ label, from, to }) => {
    const reference = slide(from, to, 30);
    return { label, x: factors, y: factors.map((factor) => relativeGap(slide(from, to, factor), reference)) };
  });
  return {
    cases: series.map(({ label, y }) => ({
      case: `${label} converges at first order or better (1 if so)`,
      expected: 1,
      measured: Number(logSlope(factors, y) <= -1),
      tolerance: 0,
    })),
    plots: [
      {
        name: 'convergence',
        title: 'A length that changes in 0.1 s, against 30 times the rate',
        xLabel: 'Rate over 44.1 kHz',
        yLabel: 'Relative error',
        logX: true,
        logY: true,
        series,
      },
    ],
  };
}

export function reproduce(): Reproduction {
  const modes = new GridModes();
  const deviations = deviationCases(modes);
  const plot = modePlot(modes);
  const { cases, plots } = convergence();
  return {
    citation: 'Willemsen, Bilbao, Ducceschi and Serafin (2022): the dynamic grid',
    method:
      'Each mode shape is put through the grid kernel, which gives its frequency and shows that it is a mode. ' +
      'Deviations are from the same scheme’s dispersion relation at the fractional count, with both sides of a surface moving together. ' +
      'The paper’s text rounds the first three figures to whole cents. It gives no wave speed or excitation for its convergence test, so only the trend is compared.',
    cases: [
      ...deviations,
      {
        case: 'Largest residual of a mode under the kernel’s update',
        expected: 0,
        measured: modes.largestResidual,
        tolerance: 1e-10,
      },
      ...cases,
    ],
    plots: [plot, ...plots],
  };
}
