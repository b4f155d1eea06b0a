import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csvText } from '../../analysis/studies/csv.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { CLI_PATH, runCli, scratchFolder } from '../support/cli.js';

const example = (name) => join(packageRoot, 'examples/structures', `${name}.json`);
const linesOf = (folder, name) => readFileSync(join(folder, name), 'utf8').trim().split('\n');

test('a summary goes to stdout, progress to stderr, and the rows and the plot to files', () => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = runCli(['analyse', 'backbone', 'steel-guitar', '--key', 45], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/part "string" at key 45.*110 Hz.*cents sharp/s);
  expect(stderr).toMatch(/\d+% {2}\w/);
  expect(linesOf(cwd, 'steel-guitar-backbone.csv').length).toBeGreaterThan(10);
  expect(linesOf(cwd, 'steel-guitar-backbone.svg')[0]).toMatch(/^<svg /);
});

test('an unstable branch is dashed', () => {
  const cwd = scratchFolder();
  expect(runCli(['analyse', 'preload', example('arch'), '--out', 'snap.csv'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'snap.svg'), 'utf8')).toContain('stroke-dasharray');
});

test('a path that stalls says so, and keeps its points', () => {
  const cwd = scratchFolder();
  const args = ['analyse', 'backbone', example('clamped-beam'), '--order', 4, '--most-steps', 3, '--json'];
  const { status, stdout, stderr } = runCli(args, { cwd });
  const { rows, stopped } = JSON.parse(stdout);
  expect([status, stopped]).toEqual([1, expect.stringMatching(/steps/)]);
  expect(stderr).toContain(`The ${rows.length} rows so far are kept.`);
  expect(linesOf(cwd, 'clamped-beam-backbone.csv')).toHaveLength(rows.length + 1);
});

test('Ctrl-C keeps the rows so far', async () => {
  const cwd = scratchFolder();
  const endless = ['--order', '4', '--tolerance', '1e-12', '--most-steps', '5000', '--no-stability'];
  const child = spawn(process.execPath, [CLI_PATH, 'analyse', 'backbone', example('tine'), ...endless], {
    cwd,
  });
  let said = '';
  child.stderr.on('data', (text) => {
    said += text;
    if (said.match(/%/g)?.length === 2 && !child.killed) child.kill('SIGINT');
  });
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(said).toMatch(/rows so far are kept/);
  expect(linesOf(cwd, 'tine-backbone.csv').length).toBeGreaterThan(2);
});

test('mistakes are named, and nothing is written', () => {
  const cwd = scratchFolder();
  const text = readFileSync(example('clamped-beam'), 'utf8');
  writeFileSync(join(cwd, 'beam.json'), text.replace('"lengthMetres"', '"lengthMeters"'));
  const tries = [
    [['modes', 'beam.json'], 1, /beam\.json:\d+:\d+: structure\.lengthMeters .* "lengthMetres"/],
    [['modes', 'cello', '--part', 'strin'], 1, /no resonator named "strin".*"string"/],
    [['backbone', 'cello', '--harmonics', '1,x'], 2, /--harmonics is .* each must be a whole number/],
  ] as const;
  for (const [args, status, message] of tries) {
    expect(runCli(['analyse', ...args], { cwd })).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  }
  expect(readdirSync(cwd)).toEqual(['beam.json']);
});

test('text in a CSV file stays text', () => {
  const rows = [
    { hertz: -1.5, name: '=1+1' },
    { hertz: Number.NaN, name: 'a, "b"' },
  ];
  expect(csvText(rows)).toBe(`hertz,name\n-1.5,'=1+1\n,"a, ""b"""\n`);
});
