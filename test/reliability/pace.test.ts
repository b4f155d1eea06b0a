import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { needPrograms } from '../support/programs.js';

test('the plugin tells playing from bouncing, even a bounce that is slow and unannounced', (context) => {
  needPrograms(context, 'g++');
  const program = join(scratchFolder(), 'pace');
  execFileSync('g++', ['-std=c++17', fileURLToPath(new URL('pace.cc', import.meta.url)), '-o', program]);
  expect(execFileSync(program, { encoding: 'utf8' }).trim().split('\n')).toEqual([
    'real-time thread, overloaded: live',
    'real-time thread, says it bounces: bounce',
    'keeps time, says it bounces: bounce',
    ...Array(4).fill('says nothing, off the clock: bounce'),
    'kept time, then overloaded: live',
    'then ran ahead, then slowly: bounce',
  ]);
});
