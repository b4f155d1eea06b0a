import { describe, expect, test } from 'vitest';
import { folds } from '../../analysis/studies/folds.js';
import { checkOptions } from '../../analysis/studies/options.js';
import { structurePlan } from '../../engine/plans/structure-plan.js';

const [LENGTH, WIDTH, THICKNESS, PASCALS] = [0.1, 0.01, 0.0005, 210e9];
const BEAM = {
  type: 'beam',
  lengthMetres: LENGTH,
  widthMetres: WIDTH,
  thicknessMetres: THICKNESS,
  material: 'steel',
  ends: 'supported',
  elementCount: 1,
  bendingTerms: 4,
};
const ARCH = { ...BEAM, riseMetres: THICKNESS };
const STRING = {
  type: 'string',
  lengthMetres: 0.5,
  kilogramsPerMetre: 0.001,
  tensionNewtons: 100,
  stretchNewtons: 2e4,
  partials: 1,
};

function run(structure, options = {}, watcher = {}) {
  const subject = { name: 'it', structure: () => structurePlan.parse(structure) };
  return folds.run(subject, checkOptions(folds, options, String), {
    onProgress() {},
    cancelled: () => false,
    ...watcher,
  });
}

describe('against height', () => {
  test('a hinged arch snaps as the theory of its first sine says, until it buckles sideways first', () => {
    const shares = [];
    const { rows, plots, summary, stopped } = run(
      ARCH,
      { pressure: true, order: 12 },
      { onProgress: (share) => shares.push(share) },
    );
    expect(stopped).toBeUndefined();
    // In radii of gyration, with a first sine of height h: load = h ± √((h² - 4)³ / 108) (Fung and Kaplan 1952).
    const radius = THICKNESS / Math.sqrt(12);
    const sine = (metres) => ((32 / Math.PI ** 3) * metres) / radius;
    const unit = (Math.PI ** 5 * PASCALS * THICKNESS * radius ** 3) / (4 * LENGTH ** 4);
    const height = sine(THICKNESS);
    for (const [fold, sign] of [
      ['snaps through', 1],
      ['snaps back', -1],
    ]) {
      const { pascals } = rows.find((row) => row.event === 'listed' && row.fold === fold);
      expect(
        Math.abs(pascals / unit - (height + sign * Math.sqrt((height ** 2 - 4) ** 3 / 108))),
      ).toBeLessThan(0.02 * height);
    }
    expect(sine(rows.find(({ event }) => event === 'cusp').heightMetres)).toBeCloseTo(2, 1);
    for (const { heightMetres, stable } of rows) {
      const beyond = sine(heightMetres) / Math.sqrt(22);
      if (Math.abs(beyond - 1) > 0.03) expect(stable).toBe(beyond < 1);
    }
    expect(summary.join(' ')).toMatch(/below that height.*dashed/);
    expect(plots[0].series.some(({ style }) => style === 'dashed')).toBe(true);
    expect(shares.length).toBeGreaterThan(3);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });

  test('says so when no height in the range snaps', () => {
    const { summary, rows, stopped } = run(ARCH, { toHeightMetres: 0.0002 });
    expect([summary[1], rows, stopped]).toEqual([
      expect.stringContaining('no fold in this range'),
      [],
      undefined,
    ]);
  });

  test('keeps its rows when it is cancelled', () => {
    let stage = '';
    const { rows, stopped } = run(
      ARCH,
      { order: 8 },
      {
        onProgress: (_, now) => {
          stage = now;
        },
        cancelled: () => stage === 'following the folds',
      },
    );
    expect(stopped).toBe('Cancelled.');
    expect(rows.length).toBeGreaterThan(1);
  });
});

describe('against drive', () => {
  test('a string starts to jump where Duffing’s oscillator does', () => {
    const ratio = 0.002;
    const { rows } = run(STRING, { dampingRatio: ratio, harmonics: [1], newtons: 0.02, drives: [0.01] });
    const { lengthMetres, tensionNewtons, stretchNewtons } = STRING;
    const hardening = ((stretchNewtons / (4 * tensionNewtons)) * Math.PI ** 2) / lengthMetres ** 2;
    const stiffness = (tensionNewtons * Math.PI ** 2) / (2 * lengthMetres);
    const cusp = rows.find(({ event }) => event === 'cusp');
    expect(
      cusp.newtons / (stiffness * Math.sqrt((256 * ratio ** 3) / (9 * Math.sqrt(3) * hardening))),
    ).toBeCloseTo(1, 1);
    expect(cusp.cents / (1200 * Math.log2(1 + Math.sqrt(3) * ratio))).toBeCloseTo(1, 1);
    const [up, down] = ['swept up', 'swept down'].map((fold) =>
      rows.find((row) => row.newtons === 0.01 && row.fold === fold),
    );
    expect(up.hertz).toBeGreaterThan(down.hertz);
  });

  test('says so when the drive is too weak to jump', () => {
    expect(run(STRING, { newtons: 1e-4, harmonics: [1] }).summary.at(-1)).toContain('no fold in this range');
  });
});

test.each([
  [STRING, { vary: 'height' }, 'this string has no one height to vary'],
  [ARCH, { rise: 2 }, 'only a plate has several rises'],
  [ARCH, { pressure: true, newtons: 1 }, 'newtons is for varying the drive'],
  [ARCH, { vary: 'drive', toHeightMetres: 0.001 }, 'toHeightMetres is for varying the height'],
  [ARCH, { toHeightMetres: 0 }, 'must span a range'],
  [ARCH, { toHeightMetres: 1 }, 'not shallow'],
  [STRING, { newtons: 1, drives: [2] }, 'above the strongest'],
])('bad request %# is refused', (structure, options, message) => {
  expect(() => run(structure, options)).toThrow(message);
});
