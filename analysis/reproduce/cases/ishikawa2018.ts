import type { Series } from '../../plots/plot.js';
import { STRIKE_RATE_HERTZ, strikeLive, strikeReference } from '../../reference/hammer-strike.js';
import { HammeredString, LOSSLESS_C4, PIANO_C4 } from '../../reference/hammered-string.js';
import { integrate, type SeparableSystem, SYMPLECTIC_METHODS } from '../../reference/symplectic.js';
import type { Case, Reproduction } from '../case.js';

type Findings = Pick<Reproduction, 'cases' | 'plots'>;

const RATE_HERTZ = 44100;
const C4_HERTZ = 261.63;
const HAMMER_JOULES = 4.5496e-2;
const STAGES = [3, 4, 6] as const;
const PARTIALS = Array.from({ length: 15 }, (_, index) => index + 1);
/** The hammer stays clear. */
const UNSTRUCK = { ...LOSSLESS_C4, gapMetres: 1000, metresPerSecond: 0 };

function row(name: string, expected: number, measured: number, tolerance: number): Case {
  return { case: name, expected, measured, tolerance };
}

/** Eq. 17, for the string or, given its intervals, for the grid. */
function radiansPerSecond(partial: number, intervals?: number): number {
  const { waveSpeed, bending, lengthMetres } = PIANO_C4;
  const phase = intervals
    ? 2 * intervals * Math.sin((partial * Math.PI) / (2 * intervals))
    : partial * Math.PI;
  const wavenumber = phase / lengthMetres;
  return wavenumber * Math.hypot(waveSpeed, bending * wavenumber);
}

/** The 15 sines of eq. 16 at each point of a grid. */
function onGrid(amplitudes: ArrayLike<number>, intervals: number): number[] {
  return Array.from({ length: intervals }, (_, point) =>
    PARTIALS.reduce(
      (sum, partial) => sum + amplitudes[partial - 1] * Math.sin((partial * Math.PI * point) / intervals),
      0,
    ),
  );
}

function stringOfSines(amplitude: number, intervals: number): HammeredString {
  const string = new HammeredString(UNSTRUCK, intervals);
  string.positions.set(
    onGrid(
      PARTIALS.map(() => amplitude),
      intervals,
    ),
  );
  string.velocities.set(
    onGrid(
      PARTIALS.map((partial) => amplitude * radiansPerSecond(partial)),
      intervals,
    ),
  );
  return string;
}

/** The same motion in the grid's own modes, free of the round-off that would start its unstable ones. */
function modesOfSines(amplitude: number, intervals: number): SeparableSystem {
  const positions = Float64Array.from(PARTIALS, () => amplitude);
  const stiffnesses = Float64Array.from(PARTIALS, (partial) => radiansPerSecond(partial, intervals) ** 2);
  return {
    positions,
    velocities: Float64Array.from(PARTIALS, (partial) => amplitude * radiansPerSecond(partial)),
    accelerate(accelerations: Float64Array): void {
      for (let mode = 0; mode < positions.length; mode++)
        accelerations[mode] = -stiffnesses[mode] * positions[mode];
    },
  };
}

function largestGap(expected: number[], measured: ArrayLike<number>): number {
  return Math.max(...expected.map((value, index) => Math.abs(value - measured[index])));
}

function tableFour(): Findings {
  const seconds = 0.1;
  const exact = PARTIALS.map((partial) => radiansPerSecond(partial) * seconds).map(
    (phase) => (Math.cos(phase) + Math.sin(phase)) / 15,
  );
  const printed = [
    { intervals: 40, factor: 1, error: 0.541141, stable: true },
    { intervals: 100, factor: 10, error: 0.58561, stable: true },
    { intervals: 1000, factor: 100, error: 0.0597745, stable: false },
    { intervals: 1500, factor: 200, error: 0.0264958, stable: false },
  ];
  const cases = printed.map(({ intervals, factor, error, stable }) => {
    const system = (stable ? stringOfSines : modesOfSines)(1 / 15, intervals);
    integrate(system, SYMPLECTIC_METHODS[4], factor * RATE_HERTZ, seconds);
    const shape = stable ? system.positions : onGrid(system.positions, intervals);
    const name = `Table 4: maximum error with N = ${intervals} at ${factor} × 44.1 kHz`;
    return row(name, error, largestGap(onGrid(exact, intervals), shape), 0.05 * error);
  });
  cases.push(row('Fig. 5: energy of the 15 modes (J)', 0.11, stringOfSines(1e-5, 100).joules(), 0.0011));
  return { cases, plots: [] };
}

/** On the struck string, against the 6-stage method at a far finer step. */
function orders(): Findings {
  const factors = [2, 4, 8, 16];
  function shapeAfterBlow(stages: (typeof STAGES)[number], factor: number): Float64Array {
    const string = new HammeredString(LOSSLESS_C4, 50);
    integrate(string, SYMPLECTIC_METHODS[stages], factor * RATE_HERTZ, 0.01);
    return string.positions.subarray(0, string.hammer);
  }
  const exact = [...shapeAfterBlow(6, 128)];
  const errors = STAGES.map((stages) =>
    factors.map((factor) => largestGap(exact, shapeAfterBlow(stages, factor))),
  );
  const steps = factors.map((factor) => 1e6 / (factor * RATE_HERTZ));
  return {
    cases: STAGES.map((stages, index) =>
      row(
        `Order of the ${stages}-stage method`,
        stages === 3 ? 3 : 4,
        Math.log2(errors[index][2] / errors[index][3]),
        0.2,
      ),
    ),
    plots: [
      {
        name: 'orders',
        title: 'Error in the string’s shape 10 ms after the blow',
        xLabel: 'Time step (µs)',
        yLabel: 'Largest error (m)',
        logX: true,
        logY: true,
        series: STAGES.map((stages, index) => ({ label: `${stages} stages`, x: steps, y: errors[index] })),
      },
    ],
  };
}

/** From how far the phase of the first partial turns between two windows. */
function firstPartialHertz(sound: number[], rateHertz: number, nearHertz: number): number {
  const half = sound.length >> 1;
  const [early, late] = [0, half].map((first) => {
    let [real, imaginary] = [0, 0];
    for (let frame = 0; frame < half; frame++) {
      const sample = sound[first + frame] * Math.sin((Math.PI * frame) / half) ** 2;
      const phase = (2 * Math.PI * nearHertz * (first + frame)) / rateHertz;
      real += sample * Math.cos(phase);
      imaginary -= sample * Math.sin(phase);
    }
    return Math.atan2(imaginary, real);
  });
  const turns = (late - early) / (2 * Math.PI);
  return nearHertz + ((turns - Math.round(turns)) * rateHertz) / half;
}

function middleC(): Findings {
  const rateHertz = 10 * RATE_HERTZ;
  const damped = new HammeredString(PIANO_C4, 100);
  const sound: number[] = [];
  integrate(damped, SYMPLECTIC_METHODS[4], rateHertz, 0.1, () => sound.push(damped.positions[70]));
  const lossless = new HammeredString(LOSSLESS_C4, 50);
  let worstJoules = 0;
  integrate(lossless, SYMPLECTIC_METHODS[4], rateHertz, 0.5, () => {
    worstJoules = Math.max(worstJoules, Math.abs(lossless.joules() - HAMMER_JOULES));
  });
  return {
    cases: [
      row('Fig. 8: first partial of C4 (Hz)', C4_HERTZ, firstPartialHertz(sound, rateHertz, 260), 0.15),
      row('Fig. 12: energy of the lossless C4 after 0.5 s (J)', HAMMER_JOULES, lossless.joules(), 5e-7),
      row('Fig. 12: its largest relative error on the way', 0, worstJoules / HAMMER_JOULES, 1.4e-8),
    ],
    plots: [],
  };
}

function liveHammer(): Findings {
  const densities = { 'the paper’s string': 1, 'a real string': 0.0063 };
  const series: Series[] = [];
  const cases = Object.entries(densities).map(([name, kilogramsPerMetre]) => {
    const note = { ...PIANO_C4, kilogramsPerMetre };
    const [live, reference] = [strikeLive(note), strikeReference(note)];
    const x = live.map((_, frame) => (1000 * frame) / STRIKE_RATE_HERTZ);
    series.push(
      { label: `live, ${name}`, x, y: live },
      { label: 'reference', x, y: reference, style: 'dashed' },
    );
    const gap = largestGap([...reference], live) / Math.max(...reference);
    return row(`Live hammer on ${name}: largest error in force, over the peak`, 0, gap, 0.01);
  });
  return {
    cases,
    plots: [
      { name: 'hammer', title: 'The hammer’s force on C4', xLabel: 'Time (ms)', yLabel: 'Force (N)', series },
    ],
  };
}

export function reproduce(): Reproduction {
  const findings = [middleC(), orders(), tableFour(), liveHammer()];
  return {
    citation: 'Ishikawa, Michels and Yaguchi (2018): symplectic integrators for a piano string',
    method:
      'The C4 of Tables 1 and 2, by the 4-stage method unless another is named. The pitch is found with ' +
      'N = 100 and the energy with N = 50, both at 441 kHz. The last two rows of Table 4 lie beyond the ' +
      'method’s stability limit, where a whole grid blows up, so they integrate only the grid’s 15 excited ' +
      'modes. The L² column of that table does not follow from the paper’s definition and is left out. The ' +
      'paper’s string weighs 1 kg/m; the engine’s hammer, at 48 kHz, is also compared on one of 6.3 g/m.',
    cases: findings.flatMap(({ cases }) => cases),
    plots: findings.flatMap(({ plots }) => plots),
  };
}
