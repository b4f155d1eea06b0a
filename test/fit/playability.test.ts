import { expect, test } from 'vitest';
import { type Cell, playabilityMap } from '../../analysis/playability/index.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { keyHertz } from '../support/analysis.js';
import { factoryPreset, presetOf } from '../support/playing.js';

const kernels = loadNativeKernels();

/** On logarithmic axes. */
function slopeOf(points: number[][]) {
  const [x, y] = [0, 1].map((axis) => {
    const logs = points.map((point) => Math.log(point[axis]));
    return logs.map((log) => log - logs.reduce((a, b) => a + b) / logs.length);
  });
  return x.reduce((sum, at, index) => sum + at * y[index], 0) / x.reduce((sum, at) => sum + at * at, 0);
}

test('the limits of force follow Schelleng’s laws', () => {
  // His bow is rigid. Hair that gives way raises the upper limit near the bridge.
  const preset = presetOf({
    string: {
      type: 'string',
      polarisations: 1,
      maxPartials: 64,
      lengthMetres: 0.69,
      inharmonicity: 0,
      decaySeconds: 1,
      trebleDecaySeconds: 0.03,
    },
    bow: { type: 'bow', on: 'string', bristleStiffness: 1e6, hairStiffness: 1e7, hairDamping: 1000 },
    output: { type: 'pickup', from: 'string' },
  });
  const { x, y, cells, presetPoint } = playabilityMap('schelleng', preset, 55, {
    kernels,
    columns: 10,
    rows: 24,
  });
  const [least, most]: number[][][] = [[], []];
  cells.forEach((column, index) => {
    const regimes = column.map(({ regime }) => regime);
    const [low, high] = [regimes.indexOf('helmholtz'), regimes.lastIndexOf('helmholtz')];
    if (low < 0) return;
    if (low > 0) least.push([x[index], y[low]]);
    if (low > 0) expect(regimes[low - 1]).toBe('multiple-slip');
    most.push([x[index], y[high]]);
    expect(regimes.slice(high)).toContain('raucous');
  });
  expect(least.length).toBeGreaterThanOrEqual(5);
  expect(Math.abs(slopeOf(least) + 2), `lower slope ${slopeOf(least)}`).toBeLessThan(0.5);
  expect(Math.abs(slopeOf(most) + 1), `upper slope ${slopeOf(most)}`).toBeLessThan(0.25);

  const impedance = 2 * 0.002 * 0.69 * keyHertz(55);
  const mostNewtons = (position: number) => (2 * impedance * 0.2) / (position * (1.0207 - 0.5071));
  expect(presetPoint.y).toBeCloseTo(0.45 * mostNewtons(0.11), 3);
  // Nearer the bridge than this, the rounded corner is wider than the stretch of string behind the bow.
  for (const [position, newtons] of most.filter(([position]) => position > 0.05)) {
    expect(
      Math.abs(Math.log2(newtons / mostNewtons(position))),
      `octaves of force at ${position}`,
    ).toBeLessThan(1);
  }
});

test('Guettler’s map is a wedge: a slow start chokes and a light one slips', () => {
  const told: Cell[][] = Array.from({ length: 12 }, () => []);
  const onCell = (column: number, row: number, cell: Cell) => {
    told[column][row] = cell;
  };
  const { cells } = playabilityMap('guettler', factoryPreset('cello'), 48, { kernels, rows: 6, onCell });
  expect(told).toEqual(cells);
  expect(cells[0][5].regime).toBe('raucous');
  expect(cells[11][0].regime).toBe('multiple-slip');
  // The preset's own attack lies a third of the way along each axis.
  expect(cells[3][1].settlePeriods).toBeLessThan(3);
  const perfect = (row: number) => cells.findIndex((column) => column[row].settlePeriods === 0);
  expect(perfect(5)).toBeGreaterThan(perfect(0));
});

test('refuses what it cannot map', () => {
  const violin = factoryPreset('violin');
  expect(() => playabilityMap('schelleng', factoryPreset('dulcimer'), 60)).toThrow(/with a bow/);
  expect(() => playabilityMap('schelleng', violin, 128)).toThrow(/key/);
  expect(() => playabilityMap('guettler', violin, 60, { rows: 1 })).toThrow(/rows/);
});
