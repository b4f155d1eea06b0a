import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';
import { put, SMALL_PRESET } from '../files/fixtures.js';
import { runCli, scratchFolder } from '../support/cli.js';

function setUp() {
  const cwd = scratchFolder();
  const run = (...args: string[]) => runCli(args, { cwd });
  const { status, stdout } = run('new', 'mine', '--from', 'cello');
  expect(status).toBe(0);
  return { cwd, run, path: stdout.trim(), userFolder: dirname(stdout.trim()) };
}

test('presets --json describes the factory presets, in program order', () => {
  const { status, stdout, stderr } = runCli(['presets', '--json']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const rows = JSON.parse(stdout);
  expect(rows.slice(0, FACTORY_PROGRAMS.length).map(({ name }) => name)).toEqual(FACTORY_PROGRAMS);
  expect(rows[0]).toMatchObject({
    kind: 'instrument',
    description: expect.any(String),
    exciter: 'pluck',
    range: [expect.any(Number), expect.any(Number)],
    pitched: true,
    damped: true,
  });
});

test('new writes a commented copy, which is then known by name', () => {
  const { cwd, run, path } = setUp();
  expect(path.startsWith(cwd)).toBe(true);
  expect(readFileSync(path, 'utf8')).toMatch(
    /\/\/ .* Allowed: a number from 0\.01 to 10 m\.\n +"lengthMetres"/,
  );
  const [copy, original] = [path, 'cello'].map((name) => loadPreset(name).preset);
  expect({ ...copy, $schema: '' }).toEqual({ ...original, $schema: '' });
  expect(existsSync(fileURLToPath(copy.$schema))).toBe(true);
  expect(JSON.parse(run('check', 'mine', '--json').stdout)).toMatchObject({
    ok: true,
    exciter: 'bow',
    files: [path],
  });
});

test('new refuses a name that is taken or unsafe', () => {
  const { run, path, userFolder } = setUp();
  const before = readFileSync(path, 'utf8');
  for (const name of ['mine', 'MINE.json', 'cello', '../up', 'nul']) {
    expect(run('new', name), name).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot name'),
    });
  }
  expect(readdirSync(userFolder)).toEqual(['mine.json']);
  expect(readFileSync(path, 'utf8')).toBe(before);
});

test("a broken preset hides no other, and users' text cannot steer the terminal", () => {
  const { run, userFolder } = setUp();
  put(userFolder, 'broken.json', '{');
  put(userFolder, 'cello.json', { extends: 'cello', description: 'Mine\x1b[2J\x9b' });
  const { status, stdout, stderr } = run('presets');
  expect(status).toBe(0);
  expect(stderr).toMatch(/leaving out broken: .*broken\.json:1:2/);
  expect(stdout).toMatch(/^mine +user +bow/m);
  expect(stdout.match(/^cello .*/gm)).toEqual([expect.stringMatching(/user .* Mine\\u001b\[2J\\u009b$/)]);
  expect(JSON.parse(run('check', 'cello', '--json').stdout).description).toBe('Mine\x1b[2J\x9b');
});

test('check --json gives each problem with its place, and exits 1', () => {
  const cwd = scratchFolder();
  put(cwd, 'bad.json', SMALL_PRESET.replace('0.6', '65'));
  const { status, stdout, stderr } = runCli(['check', 'bad.json', '--json'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: bad\.json:12:7: [^\n]* is 65, [^\n]*\n$/);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    problems: [{ file: 'bad.json', line: 12, column: 7, field: 'parts.string.lengthMetres' }],
  });
});
