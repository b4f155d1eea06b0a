import { expect, test } from 'vitest';
import { factoryPreset } from '../support/playing.js';
import { bowed, report, thresholdAt } from './live.js';

const string = { type: 'string', polarisations: 1, maxPartials: 4 };
const fixedCurve = bowed(string, { stribeckTracking: 0 });

test('a fast bow with a fixed friction curve has no onset, and the summary says where', () => {
  const partly = report(fixedCurve, 57, { fromMetresPerSecond: 0.5, toMetresPerSecond: 2, rows: 3 });
  expect(partly.rows.map((row) => row.metresPerSecond)).toEqual([0.5]);
  expect(partly.summary).toContain('No onset at 1, 2 m/s: there it slides steadily at any force up to 20 N.');
  const none = report(fixedCurve, 57, { fromMetresPerSecond: 2, toMetresPerSecond: 3 });
  expect(none).toMatchObject({ rows: [], plots: [] });
  expect(none.summary[1]).toMatch(/^No onset from 2 to 3 m\/s/);
});

test('friction that does not fall with slip never sings', () => {
  const { rows, summary } = report(bowed(string, { staticFriction: 0.5, slidingFriction: 0.5 }), 57);
  expect(rows).toEqual([]);
  expect(summary[1]).toMatch(/^No onset/);
});

test('a held force sings between two speeds', () => {
  const { newtons } = thresholdAt(fixedCurve, 57, 0.05);
  const { summary } = report(fixedCurve, 57, { newtons, rows: 4 });
  expect(summary.at(-2)).toMatch(/starts to sing above 0\.05 m\/s, at \d/);
  const upper = Number(summary.at(-1)?.match(/below ([\d.]+) m\/s/)?.[1]);
  expect(thresholdAt(fixedCurve, 57, upper).newtons / newtons).toBeCloseTo(1, 1);
});

test('the bow wakes the partial that swings most under it', () => {
  const ratioAt = (position: number) => report(fixedCurve, 57, { position, rows: 1 }).rows[0].frequencyRatio;
  expect(ratioAt(0.5)).toBeCloseTo(1, 2);
  expect(ratioAt(0.25)).toBeCloseTo(2, 2);
});

test('a preset with no bow is refused', () => {
  expect(() => report(factoryPreset('marimba'), 60)).toThrow('preset has no bow');
});

test('a cancelled study keeps the rows that it has', () => {
  let speeds = 0;
  const watcher = {
    onProgress: (_?: number, stage?: string) => void (stage === 'finding the thresholds' && speeds++),
    cancelled: () => speeds >= 2,
  };
  const { rows, stopped } = report(fixedCurve, 57, {}, watcher);
  expect(rows).toHaveLength(2);
  expect(stopped).toBe('Cancelled.');
});
