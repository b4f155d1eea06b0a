import { expect, test } from 'vitest';
import { byStability } from '../../analysis/plots/branches.js';

test('no solid line crosses a single unstable stretch, and none at all crosses a gap', () => {
  const x = [0, 1, 2, 3, 4, 5];
  const [solid, dashed] = byStability('Curve', x, x, [true, false, true, undefined, true]);
  expect(solid.x).toEqual([0, 1, Number.NaN, 2, 3, Number.NaN, 4, 5, Number.NaN]);
  expect(dashed).toMatchObject({ label: 'Curve', style: 'dashed', x: [1, 2, Number.NaN] });
});
