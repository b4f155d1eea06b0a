import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { drawPlot } from '../../analysis/plots/svg.js';
import { rowsOf } from '../../analysis/reproduce/rows.js';
import { formatTable } from '../../analysis/reproduce/table.js';
import { packageRoot } from '../../host-bridge/package-root.js';

const reproduce = (...options: string[]) =>
  spawnSync(process.execPath, [join(packageRoot, 'dist/analysis/reproduce/main.js'), ...options], {
    encoding: 'utf8',
  });

test('every published result is reproduced, and the page shows it', { timeout: 900_000 }, () => {
  const folder = mkdtempSync(join(tmpdir(), 'tautline-validation-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { status, stdout } = reproduce('--json', '--docs', folder);
  const rows = JSON.parse(stdout);
  expect(rows.filter((row) => !row.ok)).toEqual([]);
  expect(status).toBe(0);
  expect(Object.keys(rows[0])).toEqual(['source', 'case', 'expected', 'measured', 'tolerance', 'ok']);
  const files = readdirSync(join(packageRoot, 'analysis/reproduce/cases'));
  expect(new Set(rows.map(({ source }) => `${source}.ts`))).toEqual(new Set(files));

  const page = readFileSync(join(folder, 'validation.md'), 'utf8');
  expect(page.match(/\| yes \|/g)).toHaveLength(rows.length);
  const pictures = page.match(/validation\/[\w-]+\.svg/g) ?? [];
  expect(pictures.length).toBeGreaterThan(0);
  expect(pictures.filter((picture) => !existsSync(join(folder, picture)))).toEqual([]);
});

test('an unknown paper is bad usage, and the known ones are named', () => {
  const { status, stdout, stderr } = reproduce('--only', 'nobody1900');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('matusiak2025');
});

test('a case fails outside its tolerance, or with no number', () => {
  const cases = [1.25, 1.26, Number.NaN].map((measured) => ({
    case: 'Pitch',
    expected: 1,
    measured,
    tolerance: 0.25,
  }));
  const result = { source: 'paper', citation: 'A paper', method: '', cases, plots: [] };
  expect(rowsOf(result).map(({ ok }) => ok)).toEqual([true, false, false]);
  expect(formatTable([result])).toMatch(/FAIL +1 +1\.26 +0\.25 +Pitch.*1 of 3 cases hold/s);
});

test('a plot of a long signal stays small, and leaves out what a logarithm cannot show', () => {
  const x = Float64Array.from({ length: 200000 }, (_, index) => index);
  const series = [{ label: 'a < b', x, y: x.map(Math.sin) }];
  const svg = drawPlot({ name: 'sine', title: 'Sine', xLabel: 'x', yLabel: 'y', logY: true, series });
  expect(svg.length).toBeLessThan(12000);
  expect(svg).not.toMatch(/NaN|Infinity/);
  expect(svg).toContain('a &lt; b');
});
