import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damagedBytes, runs } from './damage.js';
import { buildProgram, restoreInShell } from './shell.js';

const state = fc.tuple(fc.nat(127), fc.nat(127), fc.string()).map(([preset, tuning, name]) => {
  const sound = JSON.stringify({ name });
  return { slots: [preset, tuning], sound, saved: `${preset} ${tuning} ${sound}` };
});

test('the plugin saves the very state that it restored', async (context) => {
  const states = fc.sample(state, runs(100));
  expect(
    await restoreInShell(
      context,
      states.map(({ saved }) => saved),
    ),
  ).toEqual(states);
});

test('a damaged state leaves both menus in range, and its sound whole for Node to judge', async (context) => {
  // Hosts pass a state as a C string.
  const damaged = fc
    .sample(damagedBytes(state.map(({ saved }) => saved)), runs(500))
    .map((bytes) => bytes.toString('latin1').split('\0')[0]);
  (await restoreInShell(context, damaged)).forEach(({ slots, sound }, index) => {
    const text = damaged[index];
    expect(slots.every((slot) => slot >= 0 && slot < 128) && text.endsWith(sound), text).toBe(true);
    expect(text.slice(0, text.length - sound.length)).toMatch(/^[-+\d\s]*$/);
  });
});

test('the plugin tells playing from bouncing, even a bounce that is slow and unannounced', async (context) => {
  const program = await buildProgram(context, 'test/reliability/pace.cc');
  expect(execFileSync(program, { encoding: 'utf8' }).trim().split('\n')).toEqual([
    'real-time thread, overloaded: live',
    'real-time thread, says it bounces: bounce',
    'keeps time, says it bounces: bounce',
    ...Array(4).fill('says nothing, off the clock: bounce'),
    'kept time, then overloaded: live',
    'then ran ahead, then slowly: bounce',
  ]);
});
