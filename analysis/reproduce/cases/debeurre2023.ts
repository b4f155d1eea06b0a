import { backbone } from '../../studies/backbone.js';
import type { Report } from '../../studies/study.js';
import type { Case, Reproduction } from '../case.js';
import { claim } from '../path-subjects.js';
import { curveOf, marked, type Plan, RATIO_AXES, radiansOf, ratioAt, reportOf } from '../periodic.js';

const SECTION = { widthMetres: 0.05, thicknessMetres: 0.001 };
/** √(EI / ρA) for that steel and section, over a length of 1 m squared: eq. 54. */
const UNIT_RADIANS = SECTION.thicknessMetres * Math.sqrt(210e9 / (12 * 7800));
const CLAMPED = [{ joint: 0 }, { joint: 1 }];

const beam = (rest: Partial<Extract<Plan, { type: 'frame' }>> = {}): Plan => ({
  type: 'frame',
  jointsMetres: [
    [0, 0],
    [1, 0],
  ],
  section: SECTION,
  material: 'steel',
  shearFactor: 1,
  ...rest,
});

function clampedPitches(): Case[] {
  const expected = [
    { elementCount: 20, ratios: [2.79, 5.58, 9.47, 14.64] },
    { elementCount: 50, ratios: [2.762, 5.432, 9.016, 13.536] },
  ];
  return expected.flatMap(({ elementCount, ratios }) => {
    const [first, ...rest] = radiansOf(beam({ supports: CLAMPED, elementCount }), 5);
    return ratios.map((ratio, at) => ({
      case: `Clamped beam, ${elementCount} elements: mode ${at + 2} over mode 1`,
      expected: ratio,
      measured: rest[at] / first,
      tolerance: 0.01,
    }));
  });
}

function cantilever(): Case[] {
  const ratio = (mode: number, metres: number): number =>
    ratioAt(
      reportOf(backbone, beam(), { mode, amplitudesMetres: [metres] }),
      metres / SECTION.thicknessMetres,
    );
  const [first, second, third] = [ratio(1, 0.2), ratio(2, 0.05), ratio(3, 0.01)];
  const shift = (name: string, expected: number, measured: number): Case => ({
    case: `Cantilever, ${name}: frequency ratio`,
    expected,
    measured,
    tolerance: 0.05 * Math.abs(expected - 1),
  });
  return [
    {
      case: 'Cantilever: ω₁, without units',
      expected: 3.5171,
      measured: radiansOf(beam(), 1)[0] / UNIT_RADIANS,
      tolerance: 1e-4,
    },
    shift('mode 1 with its tip at 0.2 L', 1.00079, first),
    shift('mode 2 with its tip at 0.05 L', 0.9839, second),
    claim('Cantilever: mode 1 hardens, and modes 2 and 3 soften', first > 1 && second < 1 && third < 1),
  ];
}

/** Half the beam has only the odd modes of the whole. */
function tongues(half: Report): Case[] {
  const ratioOf = (harmonic: number, mode: number): number =>
    Number(
      marked(half, 'resonance').find(
        (row) => row.eventHarmonic === harmonic && 2 * Number(row.eventMode) - 1 === mode,
      )?.frequencyRatio,
    );
  const near = (harmonic: number, expected: number): Case => ({
    case: `Clamped beam: frequency ratio at the tongue 1:${harmonic} with mode 5`,
    expected,
    measured: ratioOf(harmonic, 5),
    tolerance: 0.05 * expected,
  });
  return [
    claim('Clamped beam: the first tongue is 1:5 with mode 3', ratioOf(5, 3) < ratioOf(9, 5)),
    near(9, 1.56),
    near(7, 2.15),
  ];
}

export function reproduce(): Reproduction {
  const options = { readAtMetres: [0.3], amplitudesThicknesses: [1, 3], tolerance: 1e-4 };
  const half = beam({
    jointsMetres: [
      [0, 0],
      [0.5, 0],
    ],
    supports: [{ joint: 0 }, { joint: 1, holds: ['x', 'rotation'] }],
    elementCount: 25,
  });
  const exact = reportOf(backbone, half, options);
  const straight: Plan = { type: 'beam', lengthMetres: 1, ...SECTION, material: 'steel' };
  const [few, many] = [{ modes: [1, 2, 3, 4, 5, 6, 7, 8] }, { modeCount: 12 }].map((modes) =>
    reportOf(backbone, straight, { ...options, ...modes, harmonics: [1, 3, 5, 7, 9] }),
  );
  const gap = (report: Report, thicknesses: number): number =>
    Math.abs(ratioAt(report, thicknesses) / ratioAt(exact, thicknesses) - 1);
  return {
    citation: 'Debeurre, Grolet, Cochelin and Thomas (2023): nonlinear modes of geometrically exact beams',
    method:
      'The steel beam of §3, with harmonics 0 to 10. The printed ratios of the clamped beam need 20 elements, though Table 2 gives 50; its tongues need the 50, and are found on half of it. ' +
      'The paper only draws the cantilever’s curves, so those figures, and the ratios for 50 elements, come from a separate computation. ' +
      'The von Kármán beam departs at three thicknesses with the paper’s eight modes, but not with twelve symmetric ones.',
    cases: [
      ...clampedPitches(),
      ...cantilever(),
      ...tongues(exact),
      {
        case: 'Von Kármán beam, 8 modes: relative gap in frequency at 1 thickness',
        expected: 0,
        measured: gap(few, 1),
        tolerance: 0.002,
      },
      claim('It departs by over 0.5% at 3 thicknesses', gap(few, 3) > 0.005),
      {
        case: 'With 12 symmetric modes: the gap at 3 thicknesses',
        expected: 0,
        measured: gap(many, 3),
        tolerance: 0.005,
      },
    ],
    plots: [
      {
        name: 'clamped',
        title: 'The clamped beam’s first mode, read at 0.3 L',
        ...RATIO_AXES,
        series: [curveOf('Exact beam', exact), curveOf('Von Kármán, 8 modes', few, 'dashed')],
      },
    ],
  };
}
