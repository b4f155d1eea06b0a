import { followPath, type Path, type PathOptions } from '../../../library/path.js';
import type { Case, Reproduction } from '../case.js';
import { AIRCRAFT, claim } from '../path-subjects.js';

type Values = Record<string, number>;

const EXAMPLE = {
  equations: ['x1 - x2^3 + 5*x2^2 - 2*x2 + 34*x3 = 47', 'x1 + x2^3 + x2^2 - 14*x2 + 10*x3 = 39'],
  start: { x1: 15, x2: -2, x3: 0 },
  parameter: 'x3',
};
const EXAMPLE_LIMITS: [of: string, ...point: number[]][] = [
  ['x1', 14.283091, -1.741377, 0.258578],
  ['x3', 20.485858, -0.896805, 0.587587],
  ['x1', 61.669363, 1.983801, -0.66388],
  ['x3', 61.020315, 2.230139, -0.686353],
];
const MOST_STEPS = 15;

/** Table V, with the first row's sign and the last row's decimal point restored: x6, then x1 to x5 and x7. */
const TABLE_V = [
  [-0.05, 2.9649, 0.8255, 0.073661, 0.0413, 0.26735, -0.50481],
  [-0.008, 2.8174, -0.17629, 0.089926, 0.026429, -0.071476, -0.20497],
  [-0.008, 3.7579, -0.65541, 0.38658, 0.09252, -0.19867, 0.006201],
  [-0.008, 4.1638, 0.089133, 0.094805, 0.022888, 0.016232, -0.37766],
  [0, 2.5873, -0.22355, 0.054683, 0.013676, -0.091687, -0.18691],
  [0, 3.9005, -1.1482, 0.58156, 0.13352, -0.32859, 0.51016],
  [0.1, 2.2992, -1.4102, -0.061849, -0.079009, -0.5863, -0.68972],
  [0.1, 4.4565, -4.4909, 1.6164, 0.33091, -1.0857, 10.0212],
];

/** To the nearest of some points, in the coordinate that differs most. */
function miss(name: string, points: Values[], expected: number[], tolerance: number): Case {
  const gaps = points.map((point) =>
    Math.max(...Object.values(point).map((value, index) => Math.abs(value - expected[index]))),
  );
  return { case: `${name}: largest error`, expected: 0, measured: Math.min(...gaps), tolerance };
}

const eventsOf = ({ events }: Path, kind: string, of: string): Values[] =>
  events.filter((event) => event.kind === kind && event.of === of).map(({ point }) => point);

const example = (options: PathOptions): Path =>
  followPath(EXAMPLE, {
    method: 'pitcon',
    firstStep: 0.3,
    longestStep: 25,
    tolerance: 1e-5,
    residualTolerance: 1e-5,
    targets: [{ of: 'x3', value: 1, stop: true }],
    limits: [],
    ...options,
  });

const roll = (x6: number): Path =>
  followPath(
    {
      equations: AIRCRAFT,
      start: { x1: 0, x2: 0, x3: 0, x4: 0, x5: 0, x7: 0 },
      parameter: 'x7',
      constants: { x6 },
    },
    {
      method: 'pitcon',
      backwards: true,
      samplesPerStep: 4,
      targets: [
        { of: 'x1', value: 5, stop: true },
        { of: 'x7^2', value: 144, stop: true },
        { of: 'x1^2 + x2^2', value: 100, stop: true },
      ],
    },
  );

export function reproduce(): Reproduction {
  const [newton, frozen] = [example({}), example({ frozenJacobian: true })];
  const whole = example({ limits: ['x1', 'x3'], samplesPerStep: 12 });
  const rolls = new Map([...new Set(TABLE_V.map(([x6]) => x6))].map((x6) => [x6, roll(x6)]));
  const column = ({ points }: Path, name: string): number[] => points.map((point) => point[name]);
  return {
    citation: 'Rheinboldt and Burkardt (1983): a locally parameterised continuation process, PITCON',
    method:
      'Examples 1 and 2, as formulas given to the library’s `followPath`. The paper leaves out some constants of its step rule, so its nine steps are only bounded. ' +
      'The limits of Example 1 are not tabulated there, and were found independently. Those of Table V are limits of x7, not of x1 as the text says.',
    cases: [
      miss('Example 1: the first step of Table II', [newton.points[1]], [14.71, -1.9421, 0.065381], 1e-3),
      ...Object.entries({ 'Newton’s method': newton, 'a frozen Jacobian': frozen }).flatMap(
        ([name, path]) => [
          miss(
            `Example 1 with ${name}: the target (5, 4, 1)`,
            eventsOf(path, 'target', 'x3'),
            [5, 4, 1],
            1e-8,
          ),
          {
            case: `Example 1 with ${name}: steps`,
            expected: 9,
            measured: path.steps.length,
            tolerance: MOST_STEPS - 9,
          },
        ],
      ),
      ...EXAMPLE_LIMITS.map(([of, ...point]) =>
        miss(`Example 1: the limit of ${of} at x2 = ${point[1]}`, eventsOf(whole, 'limit', of), point, 1e-5),
      ),
      claim('Example 1 has no other limits', whole.events.length === EXAMPLE_LIMITS.length + 1),
      ...TABLE_V.map(([x6, ...point]) =>
        miss(
          `Table V: the limit at x6 = ${x6}, x1 = ${point[0]}`,
          eventsOf(rolls.get(x6) as Path, 'limit', 'x7'),
          point,
          1e-4,
        ),
      ),
    ],
    plots: [
      {
        name: 'example',
        title: 'Example 1, from (15, -2, 0) to (5, 4, 1)',
        xLabel: 'x1',
        yLabel: 'x3',
        series: [
          { label: 'Path', x: column(whole, 'x1'), y: column(whole, 'x3') },
          { label: 'Steps', x: column(newton, 'x1'), y: column(newton, 'x3'), style: 'points' },
        ],
      },
    ],
  };
}
