import type { Plot } from '../../plots/plot.js';
import { interleavedString, leastRateHertz, STEEL_STRING } from '../../reference/interleaved-string.js';
import { releasePart } from '../../reference/released-string.js';
import { largestDrift, logSlope, millisecondsOf, relativeGap } from '../../reference/series-measures.js';
import { centrePluck, cyclesOf, type Release } from '../../reference/taut-string.js';
import { type Case, type Reproduction, small } from '../case.js';

const MODE_COUNT = 32;
const RATE_HERTZ = 192000;
const PLUCK_METRES = [0.01, 0.05, 0.1];
/** The hardest pluck nearly quadruples the tension. */
const HEADROOM = 4;

const pluck = (metres: number, rateHertz = RATE_HERTZ, seconds = 0.005): Release => ({
  string: STEEL_STRING,
  amplitudes: centrePluck(metres, MODE_COUNT),
  rateHertz,
  seconds,
});
const claim = (name: string, holds: boolean): Case => ({
  case: `${name} (1 if so)`,
  expected: 1,
  measured: Number(holds),
  tolerance: 0,
});

function compare(metres: number): { cases: Case[]; plot: Plot; hertz: number } {
  const { middleMetres, joules } = interleavedString(pluck(metres));
  const [modal, grid] = (['string', 'gridString'] as const).map((type) =>
    releasePart(pluck(metres), type, HEADROOM),
  );
  const x = millisecondsOf(middleMetres, RATE_HERTZ);
  return {
    cases: [
      small(`Pluck of ${metres} m: relative change in energy`, largestDrift(joules), 1e-13),
      small(
        `Pluck of ${metres} m: the live modal string’s relative gap`,
        relativeGap(modal, middleMetres),
        0.02,
      ),
      small(
        `Pluck of ${metres} m: the live grid string’s relative gap`,
        relativeGap(grid, middleMetres),
        0.02,
      ),
    ],
    plot: {
      name: `pluck-${1000 * metres}mm`,
      title: `The middle of the string after a pluck of ${metres} m`,
      xLabel: 'Time (ms)',
      yLabel: 'Displacement (m)',
      series: [
        { label: 'Interleaved scheme', x, y: middleMetres },
        { label: 'Live modal string', x, y: modal, style: 'dashed' },
        { label: 'Live grid string', x, y: grid, style: 'dashed' },
      ],
    },
    hertz: cyclesOf(middleMetres, RATE_HERTZ).hertz[0],
  };
}

function order(): Case {
  const finest = 64;
  const target = interleavedString(pluck(0.05, finest * RATE_HERTZ, 0.002)).middleMetres;
  const factors = [1, 2, 4, 8];
  const gaps = factors.map((factor) => {
    const { middleMetres } = interleavedString(pluck(0.05, factor * RATE_HERTZ, 0.002));
    return relativeGap(
      middleMetres,
      middleMetres.map((_, frame) => target[(frame * finest) / factor]),
    );
  });
  return { case: 'Order of convergence', expected: 2, measured: -logSlope(factors, gaps), tolerance: 0.1 };
}

function bounds(): Case[] {
  const at = (rateHertz: number): ReturnType<typeof interleavedString> =>
    interleavedString(pluck(0.05, rateHertz, 0.02));
  // A centre pluck moves only the odd modes, so the top one is idle.
  const stableHertz = leastRateHertz(STEEL_STRING, MODE_COUNT - 1);
  const barely = at(1.001 * stableHertz);
  const clean = at(leastRateHertz(STEEL_STRING, MODE_COUNT, barely.joules[0]));
  return [
    small('Just inside bound 16: relative change in energy', largestDrift(barely.joules), 1e-11),
    claim('There, spurious oscillation takes over a tenth of the energy', barely.topShare > 0.1),
    small('At the bound of §3.5: share of the energy in the top quarter of the modes', clean.topShare, 0.02),
  ];
}

export function reproduce(): Reproduction {
  const plucks = PLUCK_METRES.map(compare);
  return {
    citation: 'Bilbao (2004): a modal Kirchhoff-Carrier string that conserves energy',
    method:
      `The steel string of Figure 1 with ${MODE_COUNT} modes, plucked at the centre and followed for 5 ms at 192 kHz; the paper gives neither number. ` +
      'The first step is a half step, which keeps the second order. The live strings are the parts that presets use, started in the same shape.',
    cases: [
      ...plucks.flatMap(({ cases }) => cases),
      claim(
        'A harder pluck swings faster',
        plucks.every(({ hertz }, index) => index === 0 || hertz > plucks[index - 1].hertz),
      ),
      order(),
      ...bounds(),
    ],
    plots: plucks.map(({ plot }) => plot),
  };
}
