import { describe, expect, test } from 'vitest';
import { quarterRoof } from '../../analysis/reproduce/shells.js';
import { backbone } from '../../analysis/studies/backbone.js';
import { response } from '../../analysis/studies/response.js';
import { structureSubject } from '../../analysis/studies/subject.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';

const SECTION = { widthMetres: 0.05, thicknessMetres: 0.001 };
const BEAM = { type: 'beam', lengthMetres: 1, ...SECTION, material: 'steel', bendingTerms: 6 };
const FRAME = {
  type: 'frame',
  jointsMetres: [
    [0, 0],
    [1, 0],
  ],
  section: SECTION,
  material: 'steel',
  elementCount: 4,
};

function run(study, plan, options = {}, cancelled = (_stage) => false) {
  let stage = '';
  const onProgress = (_, now) => {
    stage = now;
  };
  const subject = structureSubject('trial', structurePlan.parse(plan), {});
  const report = study.run(subject, study.options.parse(options), {
    onProgress,
    cancelled: () => cancelled(stage),
  });
  return {
    ...report,
    text: report.summary.join('\n'),
    marked: (event) => report.rows.filter((row) => row.event === event),
  };
}

describe('a clamped beam’s tongue', () => {
  const options = { modes: [1, 3], harmonics: [1, 3, 5], toThicknesses: 1, stability: false };

  test('is named and jumped, with one row for each listed amplitude around it', () => {
    const amplitudesThicknesses = [0.62, 0.64, 0.66, 0.68, 0.7, 1];
    const { text, marked, rows, stopped } = run(backbone, BEAM, { ...options, amplitudesThicknesses });
    expect(stopped).toBeUndefined();
    expect(text).toMatch(/1:5 with mode 3.*jumped/);
    expect(
      marked('listed')
        .map((row) => Number(row.amplitudeThicknesses.toFixed(7)))
        .sort(),
    ).toEqual(amplitudesThicknesses);
    expect(Math.max(...rows.map((row) => Math.abs(row.harmonic5Metres / row.harmonic1Metres)))).toBeLessThan(
      0.1,
    );
  });

  test('can be followed, through the other mode’s takeover, to the same end', () => {
    const [jumped, followed] = ['jump', 'follow'].map(
      (tongues) => run(backbone, BEAM, { ...options, tongues }).rows,
    );
    expect(followed.some((row) => Math.abs(row.harmonic5Metres) > 3 * Math.abs(row.harmonic1Metres))).toBe(
      true,
    );
    expect(followed.at(-1).hertz).toBeCloseTo(jumped.at(-1).hertz, 5);
  });
});

test('a listed pitch gets its row, and one that is never reached is named', () => {
  const { marked, text } = run(backbone, BEAM, {
    modes: [1],
    frequencyRatios: [0.9, 1.00001, 1.5],
    stability: false,
  });
  expect(marked('listed').map((row) => Number(row.frequencyRatio.toFixed(9)))).toEqual([1.00001, 1.5]);
  expect(text).toMatch(/does not come to 4\.8\d* Hz/);
});

test('a supported beam’s branch leads from its first mode to its second', () => {
  const { text, rows, plots } = run(
    backbone,
    { ...BEAM, ends: 'supported' },
    { harmonics: [1, 3], toThicknesses: 1, branch: 1 },
  );
  expect(text).toMatch(/Branch point 1: .* mode 2 can join in at harmonic 3/);
  // The middle is the second mode's node.
  expect(
    rows.some((row) => row.piece > 1 && row.frequencyRatio > 1.7 && row.amplitudeThicknesses < 0.05),
  ).toBe(true);
  expect(plots[0].series.map(({ label }) => label)).toContain('Crossing branch');
});

test('a response with no options jumps both ways, and dashes the branch between', () => {
  const { text, rows, plots, marked } = run(response, BEAM, { modeCount: 2 });
  expect(text).toMatch(/Swept up, it jumps[^\n]*\nSwept down, it jumps/);
  const [up, down] = marked('fold');
  const dashed = plots[0].series.find(({ style }) => style === 'dashed').x.filter(Number.isFinite);
  expect([Math.min(...dashed), Math.max(...dashed)]).toEqual([down.hertz, up.hertz]);
  expect(marked('peak')[0].lagDegrees).toBeCloseTo(90, -1);
  expect(new Set(rows.map((row) => Object.keys(row).join())).size).toBe(1);
});

test('a linear structure is said to be one', () => {
  expect(run(backbone, { ...BEAM, ends: ['clamped', 'free'] }, { modeCount: 2 }).text).toMatch(
    /pitch does not change/,
  );
});

test.each([backbone, response])('a study that is cancelled or runs out of steps keeps its rows', (study) => {
  let looks = 0;
  const cancelled = run(
    study,
    BEAM,
    { modeCount: 2 },
    (stage) => stage === 'following the curve' && ++looks > 1,
  );
  expect(run(study, BEAM, {}, () => true)).toMatchObject({ rows: [], stopped: 'Cancelled.' });
  const short = run(study, BEAM, { modeCount: 2, mostSteps: 2 });
  expect([cancelled.stopped, short.stopped]).toEqual(['Cancelled.', expect.stringMatching(/after 2 steps/)]);
  expect(Math.min(cancelled.rows.length, short.rows.length)).toBeGreaterThan(1);
});

test.each([
  [backbone, { ...FRAME, supports: [] }, {}, /loose/],
  [
    backbone,
    { ...FRAME, elementCount: 200 },
    { harmonics: Array.from({ length: 100 }, (_, harmonic) => harmonic) },
    /too large/,
  ],
  [backbone, FRAME, { mode: 13 }, /only 12 modes/],
  [backbone, FRAME, { readAtMetres: [0] }, /does not move at/],
  [backbone, FRAME, { modes: [1] }, /solved whole/],
  [backbone, quarterRoof(0.0127, 2), {}, /takes minutes/],
  [backbone, BEAM, { mode: 2, modes: [1, 3] }, /must include mode 2/],
  [backbone, BEAM, { harmonics: [3] }, /must include 1/],
  [response, FRAME, { newtons: 1, atMetres: [0] }, /moves nothing/],
  [response, FRAME, { newtons: 1, pascals: 1 }, /only one of the two/],
  [response, FRAME, { fromRatio: 3 }, /must rise/],
])('bad input %# is refused with its cause', (study, plan, options, message) => {
  expect(() => run(study, plan, options)).toThrow(message);
});
