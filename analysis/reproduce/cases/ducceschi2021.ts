import type { Plot } from '../../plots/plot.js';
import { MASS_SCHEMES, type MassScheme, type Throw, throwMass } from '../../reference/bouncing-mass.js';
import { stringOfModes, stringOnGrid } from '../../reference/colliding-bodies.js';
import {
  dropLiveString,
  dropString,
  FRET_METRES,
  SHAPE_METRES,
  STRING,
  strikeLiveString,
  strikeString,
} from '../../reference/colliding-string.js';
import { IterativeScheme, NonIterativeScheme } from '../../reference/collision-schemes.js';
import { ContactPotential } from '../../reference/contact-potential.js';
import { largestDrift, logSlope, millisecondsOf, relativeGap } from '../../reference/series-measures.js';
import { type Case, type Reproduction, small } from '../case.js';

type Findings = Pick<Reproduction, 'cases' | 'plots'>;

const RATE_HERTZ = 44100;
const KILOGRAMS = 0.01;
const PAPER_SCHEMES = MASS_SCHEMES.filter((scheme) => scheme !== 'live');

const millimetres = (metres: Float64Array): Float64Array => metres.map((value) => 1000 * value);

function massOnBarrier(): Findings {
  const mass: Throw = {
    kilograms: KILOGRAMS,
    springNewtonsPerMetre: 3.95e3,
    potential: new ContactPotential(1e7, 1.3),
    startMetres: -0.01,
    startMetresPerSecond: 1.5,
  };
  const flights = MASS_SCHEMES.map((scheme) => throwMass(scheme, mass, RATE_HERTZ, 882));
  const [first, second, nonIterative, live] = flights.map(({ metres }) => metres);
  return {
    cases: [
      small('Fig. 1, N-IT against IT-1, relative rms', relativeGap(nonIterative, first), 0.01),
      small('Fig. 1, N-IT against IT-2, relative rms', relativeGap(nonIterative, second), 0.01),
      small('Fig. 1, live against IT-1, relative rms', relativeGap(live, first), 0.01),
      ...PAPER_SCHEMES.map((scheme, index) =>
        small(`Fig. 1, relative energy error of ${scheme}`, largestDrift(flights[index].joules), 1e-12),
      ),
    ],
    plots: [
      {
        name: 'mass',
        title: 'A mass on a spring bounces off a barrier (Fig. 1)',
        xLabel: 'Time (ms)',
        yLabel: 'Displacement (mm)',
        series: flights.map(({ metres }, index) => ({
          label: MASS_SCHEMES[index],
          x: millisecondsOf(metres, RATE_HERTZ),
          y: millimetres(metres),
        })),
      },
    ],
  };
}

/** A free mass at 1 m/s, which meets a linear barrier half way through a step and stays half a period. */
function errorMetres(scheme: MassScheme, stiffness: number, rateHertz: number): number {
  const contactSeconds = Math.PI * Math.sqrt(KILOGRAMS / stiffness);
  const startMetres = -2.5 / rateHertz;
  const potential = new ContactPotential(stiffness, 1);
  const mass = {
    kilograms: KILOGRAMS,
    springNewtonsPerMetre: 0,
    potential,
    startMetres,
    startMetresPerSecond: 1,
  };
  const last = Math.ceil(contactSeconds * rateHertz) + 10;
  const { metres } = throwMass(scheme, mass, rateHertz, last + 1);
  return Math.abs(metres[last] + last / rateHertz + startMetres - contactSeconds);
}

function closedForm(): Findings {
  const rates = Array.from({ length: 25 }, (_, index) => Math.round(RATE_HERTZ * 2 ** (index / 6)));
  const barriers = [
    { name: 'soft', stiffness: 1e6, order: 2 },
    { name: 'hard', stiffness: 1e12, order: 1 },
  ];
  const cases: Case[] = [];
  const plots = barriers.map(({ name, stiffness, order }): Plot => {
    const series = MASS_SCHEMES.map((scheme) => {
      const y = rates.map((rate) => errorMetres(scheme, stiffness, rate));
      const label = `Fig. 2, order of ${scheme} against the closed form, ${name} barrier`;
      cases.push({ case: label, expected: order, measured: -logSlope(rates, y), tolerance: 0.25 });
      return { label: scheme, x: rates, y };
    });
    const title = `Error after a bounce off a ${name} barrier (Fig. 2)`;
    return { name, title, xLabel: 'Sample rate (Hz)', yLabel: 'Error (m)', logX: true, logY: true, series };
  });
  return { cases, plots };
}

function hammer(): Findings {
  const pair = (stiffness: number, rateHertz: number): ReturnType<typeof strikeString>[] =>
    [NonIterativeScheme, IterativeScheme].map((scheme) => strikeString(scheme, stiffness, rateHertz));
  const [soft, hard, hardAndFine] = [
    pair(1e7, RATE_HERTZ),
    pair(1e12, RATE_HERTZ),
    pair(1e12, 5 * RATE_HERTZ),
  ];
  const gap = ([first, second]: typeof soft): number => relativeGap(first.metres, second.metres);
  const live = strikeLiveString(1e7, RATE_HERTZ);
  const x = millisecondsOf(live, RATE_HERTZ);
  return {
    cases: [
      small('Fig. 4a, soft hammer, N-IT against IT-2, relative rms', gap(soft), 0.01),
      small('Fig. 4c, hard hammer, the same', gap(hard), 0.05),
      small('Fig. 4d, hard hammer at 5 times the rate, the same', gap(hardAndFine), 0.01),
      small(
        'Fig. 4a, live hammer on modes against IT-2, relative rms',
        relativeGap(live, soft[1].metres),
        0.02,
      ),
      small('Fig. 4e, relative energy error of N-IT', largestDrift(soft[0].joules), 1e-12),
    ],
    plots: [
      {
        name: 'hammer',
        title: 'A struck string (Fig. 4a)',
        xLabel: 'Time (ms)',
        yLabel: 'Displacement at 0.68 of the length (mm)',
        series: [
          { label: 'IT-2', x, y: millimetres(soft[1].metres) },
          { label: 'N-IT', x, y: millimetres(soft[0].metres), style: 'dashed' },
          { label: 'live', x, y: millimetres(live), style: 'dashed' },
        ],
      },
    ],
  };
}

function barriers(): Findings {
  // About one period of the free string: down on to the barrier, and up again.
  const seconds = 0.01;
  const strings = [stringOnGrid(STRING, RATE_HERTZ), stringOfModes(STRING, RATE_HERTZ)];
  const intervals = strings[0].kilograms.length + 1;
  const widthMetres = STRING.lengthMetres / intervals;
  const nodes = Array.from({ length: intervals - 1 }, (_, node) => (node + 1) * widthMetres);
  const [board, frets] = [nodes, FRET_METRES].map((atMetres) =>
    strings.map((string) => dropString(string, { atMetres, widthMetres }, RATE_HERTZ, seconds)),
  );
  const live = dropLiveString(widthMetres, RATE_HERTZ, seconds);
  const plot = (name: string, title: string, shapes: Float64Array[]): Plot => ({
    name,
    title,
    xLabel: 'Along the string (m)',
    yLabel: 'Displacement after 10 ms (mm)',
    series: shapes.map((shape, index) => ({
      label: ['grid', 'modes', 'live'][index],
      x: SHAPE_METRES,
      y: millimetres(shape),
    })),
  });
  const energyError = Math.max(...[...board, ...frets].map((drop) => drop.energyError));
  return {
    cases: [
      small(
        'Fig. 5, backboard, modes against grid, relative rms',
        relativeGap(board[1].shape, board[0].shape),
        0.1,
      ),
      small(
        'Fig. 6, frets, modes against grid, relative rms',
        relativeGap(frets[1].shape, frets[0].shape),
        0.1,
      ),
      small('Fig. 6, live frets against grid, relative rms', relativeGap(live, frets[0].shape), 0.1),
      small('Figs. 5 and 6, relative energy error', energyError, 1e-10),
    ],
    plots: [
      plot('backboard', 'A string off a curved backboard (Fig. 5)', [board[0].shape, board[1].shape]),
      plot('frets', 'A string off twelve frets (Fig. 6)', [frets[0].shape, frets[1].shape, live]),
    ],
  };
}

export function reproduce(): Reproduction {
  const findings = [massOnBarrier(), closedForm(), hammer(), barriers()];
  return {
    citation: 'Ducceschi, Bilbao, Willemsen and Serafin (2021): collisions without iteration',
    method:
      'IT-1, IT-2 and N-IT are the paper’s schemes at 44.1 kHz. “Live” is the engine’s N-IT, whose gradient ' +
      'looks at the coming step. The paper shows agreement only in pictures, so the bounds on it are ours, as ' +
      'are the stiffnesses in Figs. 1 and 2, the striking point, and the width of a fret, one grid interval. ' +
      'N-IT’s test against pulling uses the free step where the paper prints the squeeze.',
    cases: findings.flatMap(({ cases }) => cases),
    plots: findings.flatMap(({ plots }) => plots),
  };
}
