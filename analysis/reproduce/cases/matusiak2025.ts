import type { Series } from '../../plots/plot.js';
import { bowMass } from '../../reference/bowed-mass.js';
import {
  BOWED_HERTZ,
  BOWED_RATE_HERTZ,
  type Bowing,
  bowStringConverged,
  bowStringLive,
  POINT_BOW,
  STROKE,
  slipsOf,
  WIDE_BOW,
} from '../../reference/bowed-string.js';
import { LONGEST_TRANSIENT_PERIODS, transientPeriods } from '../../reference/guettler.js';
import type { Case, Reproduction } from '../case.js';

type Findings = Pick<Reproduction, 'cases' | 'plots'>;

const MASS_RATE_HERTZ = 44100;
const PERIOD_FRAMES = BOWED_RATE_HERTZ / BOWED_HERTZ;
const STEADY_PERIODS = 12;

function row(name: string, expected: number, measured: number, tolerance: number): Case {
  return { case: name, expected, measured, tolerance };
}

function rootMeanSquare(signal: Float64Array): number {
  return Math.sqrt(signal.reduce((sum, value) => sum + value * value, 0) / signal.length);
}

function relativeGap(signal: Float64Array, reference: Float64Array): number {
  return rootMeanSquare(signal.map((value, frame) => value - reference[frame])) / rootMeanSquare(reference);
}

function trace(label: string, y: Float64Array, rateHertz: number, style?: Series['style']): Series {
  return { label, x: y.map((_, frame) => (1000 * frame) / rateHertz), y, style };
}

function bowedMass(): Findings {
  const refined = bowMass(MASS_RATE_HERTZ);
  const original = bowMass(MASS_RATE_HERTZ, { model: 'original' });
  const [coarse, middle, fine] = [2, 4, 8].map((factor) =>
    bowMass(factor * MASS_RATE_HERTZ, {}, { seconds: 0.05 }).velocity.filter(
      (_, frame) => (frame + 1) % factor === 0,
    ),
  );
  const [active, passive] = (['original', 'refined'] as const).map(
    (model) =>
      bowMass(MASS_RATE_HERTZ, { model, stiffness: 500, damping: 3 }, { newtons: 0.25 }).bristleWatts,
  );
  return {
    cases: [
      row('Bowed mass, Fig. 3: relative energy error', 0, refined.energyError, 1e-11),
      row(
        'Bowed mass, Fig. 3: relative gap between the two models',
        0,
        relativeGap(original.output, refined.output),
        0.01,
      ),
      row(
        'Bowed mass, Fig. 6: order of convergence',
        2,
        Math.log2(relativeGap(coarse, middle) / relativeGap(middle, fine)),
        0.2,
      ),
      row(
        'Fig. 4: the original bristles create energy (1 is yes)',
        1,
        Number(active.some((watts) => watts < -1e-6)),
        0,
      ),
      row(
        'Fig. 4: samples in which the refined bristles do',
        0,
        passive.filter((watts) => watts < 0).length,
        0,
      ),
    ],
    plots: [
      {
        name: 'passivity',
        title: 'Bowed mass with soft, heavily damped bristles',
        xLabel: 'Time (ms)',
        yLabel: 'Power lost in the bristles (W)',
        series: [trace('refined', passive, MASS_RATE_HERTZ), trace('original', active, MASS_RATE_HERTZ)],
      },
    ],
  };
}

function bowedString(name: string, bowing: Bowing, newtons: number, slipsInPeriod: number): Findings {
  const stroke = { ...STROKE, newtons, seconds: 0.7 };
  const converged = bowStringConverged(bowing, stroke);
  const live = bowStringLive(bowing, stroke);
  const [slow, fast] = [converged, live].map((motion) => {
    const slips = slipsOf(motion, stroke).slice(-1 - STEADY_PERIODS * slipsInPeriod);
    const steady = motion.output.slice(-Math.round(STEADY_PERIODS * PERIOD_FRAMES));
    // The picture starts at the sharpest fall, so that the two waves line up.
    const falls = steady.slice(0, PERIOD_FRAMES).map((value, frame) => steady[frame + 8] - value);
    const first = falls.indexOf(Math.min(...falls));
    return {
      slipsInPeriod: (slips.length - 1) / ((slips[slips.length - 1] - slips[0]) * BOWED_HERTZ),
      newtons: rootMeanSquare(steady),
      wave: steady.slice(first, first + 3 * PERIOD_FRAMES),
    };
  });
  const title = `${name}, ${newtons} N`;
  return {
    cases: [
      row(`${title}: slips in a period, converged`, slipsInPeriod, slow.slipsInPeriod, 0.01),
      row(`${title}: slips in a period, live`, slipsInPeriod, fast.slipsInPeriod, 0.01),
      row(
        `${title}: rms bridge force, live against converged (N)`,
        slow.newtons,
        fast.newtons,
        0.02 * slow.newtons,
      ),
      row(`${title}: relative energy error, converged`, 0, converged.energyError, 1e-11),
    ],
    plots: [
      {
        name: slipsInPeriod === 1 ? 'helmholtz' : 'double slip',
        title,
        xLabel: 'Time (ms)',
        yLabel: 'Bridge force (N)',
        series: [
          trace('live', fast.wave, BOWED_RATE_HERTZ),
          trace('converged', slow.wave, BOWED_RATE_HERTZ, 'dashed'),
        ],
      },
    ],
  };
}

function guettlerDiagram(): Findings {
  const forces = [1, 1.6, 2.2, 2.8, 3.4, 4];
  const accelerations = [0.2, 0.55, 0.9, 1.25, 1.6, 1.95, 2.3];
  const cells = forces.flatMap((newtons) =>
    accelerations.map((acceleration) => ({
      newtons,
      acceleration,
      periods: transientPeriods((stroke) => bowStringLive(WIDE_BOW, stroke), newtons, acceleration),
    })),
  );
  const checked = cells.filter((_, index) => index % 3 === 0);
  const agreeing = checked.filter(({ newtons, acceleration, periods }) => {
    const converged = transientPeriods(
      (stroke) => bowStringConverged(WIDE_BOW, stroke),
      newtons,
      acceleration,
    );
    return Number.isFinite(converged) === Number.isFinite(periods);
  });
  const perfect = cells.filter(({ periods }) => periods === 0);
  const meanAcceleration = (some: typeof cells): number =>
    some.reduce((sum, cell) => sum + cell.acceleration / some.length, 0);
  const light = perfect.filter(({ newtons }) => newtons < 2.5);
  const heavy = perfect.filter(({ newtons }) => newtons > 2.5);
  const wedge = light.length > 0 && meanAcceleration(heavy) > meanAcceleration(light);
  const fastest = forces.map((force) =>
    Math.max(
      0,
      ...cells
        .filter((cell) => cell.newtons === force && Number.isFinite(cell.periods))
        .map((cell) => cell.acceleration),
    ),
  );
  const band = (label: string, least: number, most: number): Series => {
    const within = cells.filter(({ periods }) => periods >= least && periods <= most);
    return {
      label,
      x: within.map((cell) => cell.acceleration),
      y: within.map((cell) => cell.newtons),
      style: 'points',
    };
  };
  return {
    cases: [
      row(
        'Guettler diagram: perfect attacks need more force as they get faster (1 is yes)',
        1,
        Number(wedge),
        0,
      ),
      row(
        'Guettler diagram: rows in which more force allows less acceleration',
        0,
        fastest.filter((most, index) => most < fastest[index - 1]).length,
        0,
      ),
      // The paper finds that its two models differ in patches too.
      row(
        'Guettler diagram: share of strokes where live and converged agree on speaking',
        1,
        agreeing.length / checked.length,
        0.15,
      ),
    ],
    plots: [
      {
        name: 'guettler',
        title: 'Guettler diagram of the live bow: periods until Helmholtz motion',
        xLabel: 'Acceleration (m/s²)',
        yLabel: 'Bow force (N)',
        series: [
          band('0', 0, 0),
          band(`over ${LONGEST_TRANSIENT_PERIODS}`, LONGEST_TRANSIENT_PERIODS + 1, Number.POSITIVE_INFINITY),
          band('1 to 5', 1, 5),
          band(`6 to ${LONGEST_TRANSIENT_PERIODS}`, 6, LONGEST_TRANSIENT_PERIODS),
        ],
      },
    ],
  };
}

export function reproduce(): Reproduction {
  const findings = [
    bowedMass(),
    bowedString('Wide bow with torsion', WIDE_BOW, STROKE.newtons, 1),
    bowedString('Wide bow with torsion', WIDE_BOW, 1.17, 2),
    { ...bowedString('Point bow', POINT_BOW, STROKE.newtons, 1), plots: [] },
    { ...bowedString('Point bow', POINT_BOW, 1.17, 2), plots: [] },
    guettlerDiagram(),
  ];
  return {
    citation: 'Matusiak, Chatziioannou and van Walstijn (2025): the passive elasto-plastic bow',
    method:
      'The mass of Table 1 and the string of Table 2, under the paper’s implicit bow iterated to round-off ' +
      '(“converged”) and under the engine’s bow of fixed cost (“live”). The string is 128 modes at 48 kHz, ' +
      'not a grid. Forces and bristle values are read as totals over the ribbon, which touches at three ' +
      'points; γ2 is read as a damping ratio; breakaway, which is not given, is 0.7 of the sliding deflection. ' +
      'Eq. 58 weakens torsion by the ratio of two grid spacings, and so do these runs: at its full strength ' +
      'the lighter stroke locks to the first torsional mode and gives no double slip. The paper does not ' +
      'list the parameters of its Guettler diagram, so this one uses Table 2 and is judged by its shape.',
    cases: findings.flatMap(({ cases }) => cases),
    plots: findings.flatMap(({ plots }) => plots),
  };
}
