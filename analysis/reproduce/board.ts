// The soundboard's solver and the room, against closed forms. Xie (2024) prints no numbers to compare with.

import type { Plot } from '../plots/plot.js';
import { logSlope } from '../reference/series-measures.js';
import { amplitudeAt, peakNear, roomRinging } from './board-room.js';
import {
  type Bar,
  barHertz,
  ellipse,
  HUBER_SHRINK,
  HUBER_SPRUCE,
  longitudinalHertz,
  navierHertz,
  plateHertz,
  rectangle,
  SPRUCE,
  STEEL,
  stiffStringHertz,
  tabulatedHertz,
} from './board-structures.js';
import type { Case, Reproduction } from './case.js';

type Findings = Pick<Reproduction, 'cases' | 'plots'>;

/** ω a² √(ρh / D) of the lowest modes, from Leissa, Vibration of Plates (1969) and (1973). */
const CLAMPED_SQUARE = [35.99, 73.39, 73.39, 108.2];
const CLAMPED_CIRCLE = [10.216, 21.26, 21.26, 34.88];
const SOUND_METRES_PER_SECOND = 343;

function withinPercent(name: string, expected: number, measured: number): Case {
  return { case: `${name}, Hz`, expected, measured, tolerance: expected / 100 };
}

function modeCases(name: string, expected: number[], measured: number[], numbers: number[]): Case[] {
  return numbers.map((mode) =>
    withinPercent(`${name}: mode ${mode}`, expected[mode - 1], measured[mode - 1]),
  );
}

function plates(): Findings {
  const grainRadians = 0.6;
  const sides = [0.1, 0.05, 0.025];
  const exact = navierHertz(1, 0.7, STEEL, 6);
  const meshes = sides.map((side) => plateHertz(rectangle(1, 0.7), side, STEEL, 'supported', 6));
  const errors = meshes.map((hertz) => Math.abs(hertz[5] / exact[5] - 1));
  const spruce = plateHertz(
    rectangle(1, 0.6, grainRadians),
    0.025,
    { ...SPRUCE, grainRadians },
    'supported',
    8,
  );
  const square = plateHertz(rectangle(1, 1), 0.04, STEEL, 'clamped', 4);
  const oval = plateHertz(ellipse(0.5, 0.5 * HUBER_SHRINK, 96), 0.025, HUBER_SPRUCE, 'clamped', 4);
  const cases = [
    ...modeCases('Supported steel rectangle', exact, meshes[2], [1, 6]),
    {
      case: 'Order of convergence of its mode 6',
      expected: 2,
      measured: logSlope(sides, errors),
      tolerance: 0.3,
    },
    ...modeCases(
      'Supported spruce rectangle, turned by 34°',
      navierHertz(1, 0.6, SPRUCE, 8),
      spruce,
      [1, 2, 8],
    ),
    ...modeCases(
      'Clamped steel square',
      CLAMPED_SQUARE.map((value) => tabulatedHertz(value, 1, STEEL)),
      square,
      [1, 3, 4],
    ),
    ...modeCases(
      'Clamped orthotropic ellipse',
      CLAMPED_CIRCLE.map((value) => tabulatedHertz(value, 0.5, HUBER_SPRUCE)),
      oval,
      [1, 2, 4],
    ),
  ];
  const plot: Plot = {
    name: 'plate-convergence',
    title: 'A supported plate’s error against the size of its elements',
    xLabel: 'Side of an element, m',
    yLabel: 'Relative error of frequency',
    logX: true,
    logY: true,
    series: [0, 5].map((mode) => ({
      label: `Mode ${mode + 1}`,
      x: sides,
      y: meshes.map((hertz) => Math.abs(hertz[mode] / exact[mode] - 1)),
    })),
  };
  return { cases, plots: [plot] };
}

function bars(): Case[] {
  const wire: Bar = { lengthMetres: 0.63, sideMetres: 0.001, newtons: 850 };
  const rod: Bar = { lengthMetres: 0.63, sideMetres: 0.02, newtons: 40_000 };
  const slack = { ...wire, newtons: 0 };
  const [wireHertz, rodHertz] = [barHertz(wire, 40, 8), barHertz(rod, 40, 2)];
  const soundSpeed = Math.sqrt(STEEL.young[0] / STEEL.kilogramsPerCubicMetre);
  return [
    ...[1, 8].map((partial) =>
      withinPercent(
        `Solid 1 mm wire at 850 N: partial ${partial}`,
        stiffStringHertz(wire, partial),
        wireHertz[partial - 1],
      ),
    ),
    withinPercent('The same wire with no prestress', stiffStringHertz(slack, 1), barHertz(slack, 20, 1)[0]),
    withinPercent('Solid 20 mm bar at 40 kN: partial 1', stiffStringHertz(rod, 1), rodHertz[0]),
    withinPercent(
      'Its longitudinal mode, √(E/ρ) / 2L',
      soundSpeed / (2 * rod.lengthMetres),
      longitudinalHertz(rod, 40, 16),
    ),
  ];
}

function room(): Findings {
  const metres = [5.3, 4.1, 2.7];
  const [lengthMetres, widthMetres, heightMetres] = metres;
  const absorption = 0.03;
  const ringing = roomRinging({ lengthMetres, widthMetres, heightMetres, absorption, levelDecibels: 0 }, 4);
  const hertzOf = (orders: number[]): number =>
    (SOUND_METRES_PER_SECOND / 2) * Math.hypot(...orders.map((order, axis) => order / metres[axis]));
  // Each of these has no other mode within the 3% that is searched.
  const modes = [
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
    [1, 0, 1],
  ];
  const cases = modes.map((orders) =>
    withinPercent(
      `Room mode (${orders.join(', ')}) in the output`,
      hertzOf(orders),
      peakNear(ringing, hertzOf(orders)),
    ),
  );
  const lowest = hertzOf(modes[0]);
  const decay =
    (SOUND_METRES_PER_SECOND * absorption * (2 / lengthMetres + 1 / widthMetres + 1 / heightMetres)) / 8;
  cases.push({
    case: 'Decay of room mode (1, 0, 0) from the walls’ absorption, 1/s',
    expected: decay,
    measured: Math.log(amplitudeAt(ringing, lowest, 0, 2) / amplitudeAt(ringing, lowest, 2, 4)) / 2,
    tolerance: decay / 50,
  });
  const level = (hertz: number): number => 20 * Math.log10(amplitudeAt(ringing, hertz));
  const sweep = Array.from({ length: 500 }, (_, step) => 20 + step / 6);
  const marks = modes.map(hertzOf);
  const plot: Plot = {
    name: 'room-modes',
    title: 'A room of 5.3 by 4.1 by 2.7 m after a click',
    xLabel: 'Frequency, Hz',
    yLabel: 'Level, dB',
    series: [
      { label: 'Engine', x: sweep, y: sweep.map(level) },
      {
        label: 'Rayleigh’s frequencies, for the modes in the table',
        x: marks,
        y: marks.map(level),
        style: 'points',
      },
    ],
  };
  return { cases, plots: [plot] };
}

export function boardCases(): Pick<Reproduction, 'cases' | 'plots' | 'method'> {
  const [plate, air] = [plates(), room()];
  return {
    method:
      'The plates are meshed and solved by the code that bakes a soundboard, where a ribbed Kirchhoff plate ' +
      'stands in for the paper’s solids. The ellipse has Huber’s shear modulus, which maps it onto a circle. ' +
      'The bars are 27-node solids of §2, with the quadratic strain that eq. A.3 drops put back; without it ' +
      'the wire sounds as it does slack. The room’s modes are read from the engine’s answer to a click.',
    cases: [...plate.cases, ...bars(), ...air.cases],
    plots: [...plate.plots, ...air.plots],
  };
}
