import type { Series } from '../../plots/plot.js';
import { ContactPotential } from '../../reference/contact-potential.js';
import { type BouncingMass, bounceMass, type ContactRule } from '../../reference/hamiltonian-mass.js';
import {
  firstPeriodRatio,
  IMPEDED_STRING,
  liveImpeded,
  type MiddleMotion,
  newtonImpeded,
} from '../../reference/impeded-string.js';
import { liveRuler, lowestTip, newtonRuler, type RulerMotion } from '../../reference/ruler.js';
import { largestDrift, millisecondsOf } from '../../reference/series-measures.js';
import {
  evenShareDecibels,
  formantHertz,
  harmonicPowers,
  liveTanpura,
  type NutForce,
  newtonTanpura,
} from '../../reference/tanpura.js';
import type { Case, Reproduction } from '../case.js';

type Findings = Pick<Reproduction, 'cases' | 'plots'>;

const RATE_HERTZ = 44100;
const LIVE_RATE_HERTZ = 48000;

const figure = (name: string, expected: number, measured: number, tolerance: number): Case => ({
  case: name,
  expected,
  measured,
  tolerance,
});
const claim = (name: string, holds: boolean): Case => figure(`${name} (1 if so)`, 1, Number(holds), 0);

const MASS: BouncingMass = {
  kilograms: 0.1,
  springNewtonsPerMetre: 0,
  gravity: 0,
  barrierMetres: 0,
  potential: new ContactPotential(5000, 1),
  startMetres: 0.1,
  startMetresPerSecond: -2,
};

function singleBounce(): Findings {
  const rules: ContactRule[] = ['conserving', 'trapezoid', 'midpoint'];
  const motions = rules.map((rule) => bounceMass(MASS, RATE_HERTZ, 4410, rule));
  const [{ metres, metresPerSecond, joules }, ...others] = motions;
  const contactSeconds = metres.filter((height) => height < 0).length / RATE_HERTZ;
  return {
    cases: [
      figure('Fig. 2, time in contact, ms', 14.05, 1000 * contactSeconds, 1000 / RATE_HERTZ),
      figure('Fig. 2, depth, mm', 8.944, -1000 * Math.min(...metres), 0.009),
      figure('Fig. 2, speed on leaving, m/s', 2, metresPerSecond[4409], 1e-11),
      figure('Fig. 2, relative energy error', 0, largestDrift(joules), 1e-12),
      claim(
        'Fig. 2, the trapezoid and midpoint rules jump in energy by over 1e-7',
        others.every((motion) => largestDrift(motion.joules) > 1e-7),
      ),
    ],
    plots: [
      {
        name: 'energy',
        title: 'A mass meets a barrier (Fig. 2)',
        xLabel: 'Time (ms)',
        yLabel: 'Relative energy error',
        logY: true,
        series: motions.map((motion, index) => ({
          label: rules[index],
          x: millisecondsOf(joules, RATE_HERTZ),
          y: motion.joules.map((value) => Math.max(Math.abs(value / joules[0] - 1), 1e-16)),
        })),
      },
    ],
  };
}

function repeatedBounces(): Findings {
  const ball = {
    ...MASS,
    gravity: -9.81,
    potential: new ContactPotential(1e11, 3.5),
    startMetresPerSecond: 0,
  };
  const oscillator = {
    ...MASS,
    kilograms: 1,
    springNewtonsPerMetre: (2 * Math.PI * 440) ** 2,
    barrierMetres: 0.00093,
    potential: new ContactPotential(2.5e10, 2),
    startMetres: 0.002,
    startMetresPerSecond: 0,
  };
  const lastHeights = bounceMass(ball, RATE_HERTZ, RATE_HERTZ).metres.subarray(-15000);
  const { joules } = bounceMass(oscillator, RATE_HERTZ, RATE_HERTZ / 10);
  return {
    cases: [
      figure('Fig. 4, height of the ball after three bounces, m', 0.1, Math.max(...lastHeights), 1e-8),
      figure('Fig. 4, relative energy error of the oscillator', 0, largestDrift(joules), 1e-12),
    ],
    plots: [],
  };
}

function impededString(): Findings {
  const { barrier } = IMPEDED_STRING;
  const plain = newtonImpeded(IMPEDED_STRING, RATE_HERTZ);
  const fine = newtonImpeded({ ...IMPEDED_STRING, potential: new ContactPotential(1e9, 1) }, 20 * RATE_HERTZ);
  const live = liveImpeded(LIVE_RATE_HERTZ);
  const curved = barrier && { ...barrier, height: (metres: number) => -0.05 * metres ** 2 };
  const stiff = newtonImpeded({ ...IMPEDED_STRING, rigidity: 0.012, barrier: curved }, RATE_HERTZ);
  const trace = (label: string, { middleMetres, rateHertz }: MiddleMotion): Series => ({
    label,
    x: millisecondsOf(middleMetres, rateHertz),
    y: middleMetres.map((metres) => 1000 * metres),
  });
  return {
    cases: [
      figure('Fig. 7, impeded period over free period', 1.5, firstPeriodRatio(plain), 0.02),
      figure('Fig. 7, the same, harder and at 20 times the rate', 1.5, firstPeriodRatio(fine), 0.005),
      figure('Fig. 7, the same on the live barrier', 1.5, firstPeriodRatio(live), 0.02),
      figure('Fig. 7, relative energy error', 0, largestDrift(plain.joules), 1e-11),
      figure('Fig. 8, the same for a stiff string on a curved barrier', 0, largestDrift(stiff.joules), 1e-11),
    ],
    plots: [
      {
        name: 'period',
        title: 'A string on a flat barrier (Fig. 7)',
        xLabel: 'Time (ms)',
        yLabel: 'Middle of the string (mm)',
        series: [
          {
            ...trace('free', newtonImpeded({ ...IMPEDED_STRING, barrier: undefined }, RATE_HERTZ)),
            style: 'dashed',
          },
          trace('Newton', plain),
          trace('live', live),
        ],
      },
    ],
  };
}

function cantilever(): Findings {
  const newton = newtonRuler(0.1);
  const live = liveRuler(0.1, LIVE_RATE_HERTZ);
  const trace = (label: string, { tipMetres, rateHertz }: RulerMotion): Series => ({
    label,
    x: millisecondsOf(tipMetres, rateHertz),
    y: tipMetres.map((metres) => 1000 * metres),
  });
  return {
    cases: [
      figure('Fig. 9, time at which the tip is lowest, ms', 24.02, 1000 * lowestTip(newton).seconds, 1),
      figure('Fig. 9, the same on the live bar and barrier', 24.02, 1000 * lowestTip(live).seconds, 1),
      claim(
        'Fig. 9, the energy never rises',
        newton.joules.every(
          (joules, frame) => frame === 0 || joules <= newton.joules[frame - 1] * (1 + 1e-9),
        ),
      ),
    ],
    plots: [
      {
        name: 'cantilever',
        title: 'A ruler beats on a table (Fig. 9)',
        xLabel: 'Time (ms)',
        yLabel: 'Tip (mm)',
        series: [trace('Newton', newton), trace('live', live)],
      },
    ],
  };
}

function tanpura(): Findings {
  const newton = newtonTanpura(0.75, true);
  const plain = newtonTanpura(0.15, false);
  const live = liveTanpura(0.75, LIVE_RATE_HERTZ);
  const times = Array.from({ length: 36 }, (_, index) => index * 0.02);
  const regimes = (name: string, force: NutForce): Case[] => {
    const [early, late, end] = [0.12, 0.45, 0.7].map((seconds) => formantHertz(force, seconds));
    return [
      claim(
        `Fig. 13, ${name}: the bridge brings even partials to within 6 dB of odd`,
        evenShareDecibels(force, 0.1) > -6,
      ),
      figure(`Fig. 13, ${name}: formant at 450 ms over that at 120 ms`, 1, late / early, 0.1),
      claim(`Fig. 13, ${name}: it falls by over a fifth from there to 700 ms`, end < 0.8 * late),
    ];
  };
  const partials = (label: string, force: NutForce): Series => {
    const powers = harmonicPowers(force, 0.1).slice(0, 30);
    const y = powers.map((power) => 10 * Math.log10(power));
    return { label, x: powers.map((_, index) => index + 1), y, style: 'points' };
  };
  const formant = (label: string, force: NutForce): Series => ({
    label,
    x: times,
    y: times.map((seconds) => formantHertz(force, seconds)),
  });
  const heldHertz = formantHertz(newton, 0.2);
  return {
    cases: [
      claim('Tanpura, the bridge gives by less than 3 µm', newton.deepestMetres < 3e-6),
      claim('Fig. 13, with no bridge even partials are 30 dB below odd', evenShareDecibels(plain, 0.1) < -30),
      ...regimes('Newton', newton),
      ...regimes('live', live),
      figure(
        'Tanpura, live formant at 200 ms against Newton’s, Hz',
        heldHertz,
        formantHertz(live, 0.2),
        heldHertz / 10,
      ),
    ],
    plots: [
      {
        name: 'partials',
        title: 'A tanpura string plucked at its middle, after 100 ms (Fig. 13)',
        xLabel: 'Partial',
        yLabel: 'Force at the nut (dB)',
        series: [partials('no bridge', plain), partials('Newton', newton), partials('live', live)],
      },
      {
        name: 'formant',
        title: 'The tanpura’s formant (Fig. 13)',
        xLabel: 'Time (s)',
        yLabel: 'Mean frequency above 1.2 kHz (Hz)',
        series: [formant('Newton', newton), formant('live', live)],
      },
    ],
  };
}

export function reproduce(): Reproduction {
  const findings = [singleBounce(), repeatedBounces(), impededString(), cantilever(), tanpura()];
  return {
    citation: 'Chatziioannou and van Walstijn (2015): energy-conserving contact',
    method:
      'The paper’s Newton schemes run at its own rates; “live” is the engine’s barrier at 48 kHz. The paper ' +
      'gives no start for Figs. 4 and 9 and no barrier for Fig. 8, so those are ours, and the time in Fig. 9 ' +
      'is held to a millisecond only. The period ratio is that of the first cycle; later ones drift. The ' +
      'tanpura’s contact coefficient is half the printed one, as the rest of the paper requires. Its live ' +
      'string is given the inharmonicity that the paper’s grid has in effect. Our measure of the formant, the ' +
      'mean frequency of the power from 1.2 to 10 kHz, shows its hold and its later fall, but not the fall ' +
      'that the paper sees before 120 ms. Fig. 5 is not recomputed.',
    cases: findings.flatMap(({ cases }) => cases),
    plots: findings.flatMap(({ plots }) => plots),
  };
}
