import type { Series } from '../../plots/plot.js';
import { backbone } from '../../studies/backbone.js';
import type { Case, Reproduction } from '../case.js';
import { ALUMINIUM, curveOf, RATIO_AXES, radiansOf, ratioAt, rectangle, reportOf } from '../periodic.js';

const SIDE_METRES = 0.24;
const AMPLITUDES = [0.2, 0.4, 0.6, 0.8, 1];
const TABLES = [
  {
    edges: 'supported',
    table: 1,
    linear: 19.739,
    ratios: [1.01976, 1.07669, 1.16596, 1.28124, 1.41666],
    withThird: 1.4138,
  },
  {
    edges: 'clamped',
    table: 2,
    linear: 35.985,
    ratios: [1.00723, 1.0286, 1.06321, 1.10975, 1.16672],
    withThird: 1.1746,
  },
] as const;

/** √(D / ρh) over the side squared, for a thickness of 1 mm. */
const UNIT_RADIANS =
  (0.001 *
    Math.sqrt(
      (1e9 * ALUMINIUM.gigapascals) /
        (12 * (1 - ALUMINIUM.poissonRatio ** 2) * ALUMINIUM.kilogramsPerCubicMetre),
    )) /
  SIDE_METRES ** 2;

function square({ edges, table, linear, ratios, withThird }: (typeof TABLES)[number]): {
  cases: Case[];
  series: Series[];
} {
  const plan = rectangle(SIDE_METRES, SIDE_METRES, { edges, bendingTerms: 7, inPlaneTerms: 10 });
  const [one, two] = [[1], [1, 3]].map((harmonics) =>
    reportOf(backbone, plan, { harmonics, modeCount: 8, amplitudesThicknesses: AMPLITUDES }),
  );
  return {
    cases: [
      {
        case: `Square, ${edges}: ω a² √(ρh / D)`,
        expected: linear,
        measured: radiansOf(plan, 1)[0] / UNIT_RADIANS,
        tolerance: 1e-3,
      },
      ...AMPLITUDES.map((amplitude, at) => ({
        case: `Table ${table}, ${edges}: frequency ratio at w / h = ${amplitude}`,
        expected: ratios[at],
        measured: ratioAt(one, amplitude),
        tolerance: 1e-3,
      })),
      {
        case: `With harmonic 3, ${edges}: frequency ratio at w / h = 1`,
        expected: withThird,
        measured: ratioAt(two, 1),
        tolerance: 1e-3,
      },
    ],
    series: [
      curveOf(`Table ${table}, ${edges}`, one),
      { label: `Table ${table}, ${edges}`, x: ratios, y: AMPLITUDES, style: 'points' },
    ],
  };
}

export function reproduce(): Reproduction {
  const squares = TABLES.map(square);
  return {
    citation: 'Azrar, Benamar and Potier-Ferry (1999): large free vibrations of plates by power series',
    method:
      'A square of polynomials, reduced to the eight modes that the first drives most, with one harmonic. The edges cannot move in the plane, which the paper leaves unsaid. ' +
      'The linear frequencies and the figures with a third harmonic come from a separate computation.',
    cases: squares.flatMap(({ cases }) => cases),
    plots: [
      {
        name: 'backbones',
        title: 'The first mode of a square, and the paper’s points',
        ...RATIO_AXES,
        series: squares.flatMap(({ series }) => series),
      },
    ],
  };
}
