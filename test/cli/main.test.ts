import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ProgressBar } from '../../cli/progress.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { runCli } from '../support/cli.js';

test('--version and --help go to stdout', () => {
  const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
  expect(runCli(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(runCli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});

test.each([
  [[], 'Usage:'],
  [['rendr'], 'Did you mean render?'],
  [['render', 'a.mid', '--out', 'a.wav'], '--preset'],
  [['\x1b[2J'], '\\u001b[2J'],
])('%j is bad usage', (args, message) => {
  expect(runCli(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('the progress bar fits its terminal, and cleans up', () => {
  const draw = (columns: number, seconds: number) => {
    const lines: string[] = [];
    const bar = new ProgressBar({ isTTY: true, columns, write: (text) => lines.push(text) });
    bar.update(seconds, 130);
    bar.clear();
    return lines.map((line) => line.replace('\x1b[K', ''));
  };
  expect(draw(32, 65)).toEqual(['\r[#####-----]  50%  1:05 of 2:10', '\r']);
  expect(draw(80, 131)[0]).toMatch(/#\] 100% {2}2:11 ringing out$/);
  expect(draw(10, 65)[0]).toHaveLength(10);
});
