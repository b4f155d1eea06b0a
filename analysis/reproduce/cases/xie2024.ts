// Xie (2024): a piano, from the hammer's shank to the walls of the room. The paper gives no figures.
import { Engine } from '../../../engine/engine.js';
import { loadPreset } from '../../../host-bridge/presets/load.js';
import type { Plot } from '../../plots/plot.js';
import {
  amplitudeAt,
  type Blow,
  blowOf,
  partialHertz,
  playedForce,
  referencePartials,
  strikeErrorDecibels,
} from '../../reference/piano-strike.js';
import { boardCases } from '../board.js';
import type { Case, Reproduction } from '../case.js';

const RATE_HERTZ = 48000;
const STEEL_PASCALS = 202e9;
const STEEL_KILOGRAMS_PER_CUBIC_METRE = 7850;
const TREBLE_KEYS = [72, 78, 84, 90, 96, 102, 108];
const HAMMER_SPEEDS = [0.5, 2, 6.2];

const piano = loadPreset('grand-piano').preset;

function decibels(amplitude: number): number {
  return 20 * Math.log10(amplitude);
}

/** The whole instrument with its room: a bass and a treble blow, one struck again, and the dampers landing. */
function energyBalance(): Case {
  const engine = new Engine(
    { ...piano, voices: { ...piano.voices, count: 2 } },
    { sampleRateHertz: RATE_HERTZ, audited: true },
  );
  const [left, right] = [0, 1].map(() => new Float32Array(RATE_HERTZ / 100));
  const messages = [
    [0x90, 40, 120],
    [0x90, 88, 100],
    [0xb0, 64, 60],
    [0x90, 88, 127],
    [0x80, 40, 64],
    [0xb0, 64, 0],
  ];
  for (const [status, first, second] of messages) {
    engine.message(status, first, second);
    engine.render(left, right, 0, left.length);
  }
  const rows = engine.energy();
  const error = rows.reduce((sum, row) => sum + row.storedJoules + row.lostJoules - row.suppliedJoules, 0);
  const blows = rows.find(({ part }) => part === 'hammer')?.suppliedJoules ?? 0;
  return {
    case: 'Eq. D.23, energy error over the hammers’ energy',
    expected: 0,
    measured: Math.abs(error) / blows,
    tolerance: 1e-10,
  };
}

/** A plain steel wire under the key's tension, whose pull reaches the bridge. */
function steelBlow(key: number): Blow {
  const blow = blowOf(piano, key, 5);
  const { lengthMetres, tensionNewtons, inharmonicity } = blow.strings;
  const kilogramsPerMetre =
    (tensionNewtons * (1 + inharmonicity)) / (2 * lengthMetres * partialHertz(blow, 1)) ** 2;
  const stretchNewtons = (STEEL_PASCALS * kilogramsPerMetre) / STEEL_KILOGRAMS_PER_CUBIC_METRE;
  // The transverse motion dies at once, which leaves the longitudinal modes ringing alone.
  const losses = { decaySeconds: 0.02, longitudinalDampingRatio: 0.0005 };
  return { ...blow, strings: { ...blow.strings, ...losses, stretchNewtons, longitudinalCoupling: 1 } };
}

function longitudinalMode(key: number, mode: number): Case {
  const blow = steelBlow(key);
  const lowest = Math.sqrt(STEEL_PASCALS / STEEL_KILOGRAMS_PER_CUBIC_METRE) / (2 * blow.strings.lengthMetres);
  const ringing = playedForce(blow, 0.1).subarray(0.05 * RATE_HERTZ);
  const first = Math.round(lowest * (mode - 0.4));
  const sweep = Array.from({ length: Math.round(0.8 * lowest) }, (_, step) => first + step);
  const amplitudes = sweep.map((hertz) => amplitudeAt(ringing, hertz));
  return {
    case: `Longitudinal mode ${mode} of key ${key} against n √(E/ρ) / 2L, Hz`,
    expected: mode * lowest,
    measured: sweep[amplitudes.indexOf(Math.max(...amplitudes))],
    tolerance: (mode * lowest) / 200,
  };
}

function trebleAccuracy(key: number): Case {
  return {
    case: `Key ${key}, largest error of a partial against 64 times oversampling, dB`,
    expected: 0,
    measured: Math.max(...HAMMER_SPEEDS.map((speed) => strikeErrorDecibels(blowOf(piano, key, speed)))),
    tolerance: 1.5,
  };
}

function strikePlot(): Plot {
  const blow = blowOf(piano, 72, 5.5);
  const hertz = Array.from({ length: 20 }, (_, index) => partialHertz(blow, index + 1));
  const levels = (contactHertz: number): number[] => {
    const force = playedForce({ ...blow, hammer: { ...blow.hammer, contactHertz } }, 0.05).subarray(1200);
    return hertz.map((at) => decibels(amplitudeAt(force, at)));
  };
  return {
    name: 'strike',
    title: 'The partials of key 72 after a blow at 5.5 m/s',
    xLabel: 'Frequency, Hz',
    yLabel: 'Force on the bridge, dB re 1 N',
    series: [
      {
        label: 'Reference at 3 MHz',
        x: hertz,
        y: referencePartials(blow).slice(0, hertz.length).map(decibels),
      },
      { label: 'Engine', x: hertz, y: levels(blow.hammer.contactHertz), style: 'points' },
      { label: 'Engine with one step a sample', x: hertz, y: levels(0), style: 'dashed' },
    ],
  };
}

export function reproduce(): Reproduction {
  const board = boardCases();
  return {
    citation: 'Xie (2024): a physical model of the piano',
    method:
      'The paper reports no numbers, so these are checks against theory. The energy is that of the whole ' +
      '`grand-piano` on the TypeScript kernels; what a one-way drive brings in counts as supplied, and the longitudinal modes are left out. Longitudinal ' +
      'modes are read from the force on the bridge. Blows at 0.5, 2 and 6.2 m/s are compared with an explicit ' +
      `solution of eqs. 6.4 to 6.6, for partials within 40 dB of the strongest. ${board.method}`,
    cases: [
      energyBalance(),
      longitudinalMode(41, 1),
      longitudinalMode(41, 3),
      longitudinalMode(60, 1),
      ...TREBLE_KEYS.map(trebleAccuracy),
      ...board.cases,
    ],
    plots: [strikePlot(), ...board.plots],
  };
}
