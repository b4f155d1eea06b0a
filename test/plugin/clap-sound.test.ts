import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { MACRO_SLOTS } from '../../engine/instrument/macros.js';
import { FACTORY_EFFECTS, FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';
import { ClapHost } from './clap-host.js';
import {
  expectSame,
  FIVE_TONE_SCALE,
  Id,
  type Message,
  PHRASE,
  peak,
  RATE_HERTZ,
  Studio,
  smallString,
  tones,
} from './studio.js';

vi.setConfig({ testTimeout: 400_000 });

test('plays as `tautline render` does, with random blocks, after a reset and at a new rate', async (context) => {
  const studio = new Studio(context).install();
  const host = await ClapHost.start(studio);
  const cello = await host.bounce(
    `set ${Id.preset} ${FACTORY_PROGRAMS.indexOf('cello')}`,
    `set ${Id.hardness} 0.7`,
  );
  const flags = ['--preset', 'cello', '--macro', 'hardness=0.7'];
  const expected = studio.render(PHRASE, ...flags);
  expectSame(await cello.run(RATE_HERTZ, { midi: PHRASE }), expected);
  await cello.obey('reset');
  expectSame(await cello.run(6000, { midi: PHRASE, block: 1 }), expected);

  await cello.obey('deactivate', 'activate 192000');
  const midi = PHRASE.map(([frame, ...bytes]): Message => [4 * frame, ...bytes]);
  expectSame(await cello.run(96000, { midi }), studio.render(PHRASE, ...flags, '--sample-rate', 192000));
  expect(host.stderr).toBe('');
});

test('follows MPE, bend range, level, system exclusive and thousands of messages in a block', async (context) => {
  const studio = new Studio(context);
  studio.writeData('presets/small.json', smallString());
  const host = await ClapHost.start(studio.install());
  const plugin = await host.bounce(`set ${Id.preset} 64`, `set ${Id.mpe} 1`);
  const slide = Array.from(
    { length: 3000 },
    (_, step): Message => [100 + step, 0xe1, step % 128, 64 + (step >> 9)],
  );
  const tuneKey60ToKey62 = [0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 62, 0, 0, 0xf7];
  const midi: Message[] = [[0, ...tuneKey60ToKey62], [1, 0x91, 60, 90], [7, 0x92, 67, 90], ...slide];
  expectSame(
    await plugin.run(16000, { midi, block: 8000 }),
    studio.render(midi, '--preset', 'small', '--mpe'),
  );

  await plugin.obey(
    `set ${Id.mpe} 0`,
    `set ${Id.bend} 12`,
    `set ${Id.level} ${20 * Math.log10(0.25)}`,
    'reset',
  );
  const octaveBend: Message[] = [
    [0, 0xb0, 101, 0],
    [0, 0xb0, 100, 0],
    [0, 0xb0, 6, 12],
  ];
  const { left, right } = studio.render([...octaveBend, ...PHRASE], '--preset', 'small');
  const quarter = { left: left.map((sample) => sample / 4), right: right.map((sample) => sample / 4) };
  expectSame(await plugin.run(RATE_HERTZ, { midi: PHRASE }), quarter);
});

test('a project keeps its preset and tuning after their files have changed or gone', async (context) => {
  const studio = new Studio(context);
  const preset = studio.writeData('presets/small.json', smallString());
  const scale = studio.writeData('tunings/five.scl', FIVE_TONE_SCALE);
  const expected = studio.render(PHRASE, '--preset', preset, '--tuning', scale, '--macro', 'decay=0.2');
  const host = await ClapHost.start(studio.install());
  const state = join(studio.home, 'state');
  await host
    .bounce(`set ${Id.preset} 64`, `set ${Id.tuning} 1`, `set ${Id.decay} 0.2`)
    .then((first) => first.obey(`save ${state}`));
  writeFileSync(preset, smallString(0.5));
  rmSync(scale);

  const loadedBefore = await host.bounce(`load ${state}`);
  expectSame(await loadedBefore.run(RATE_HERTZ, { midi: PHRASE }), expected);
  expect(await loadedBefore.ask('get', Id.preset)).toBe('64 user');
  // This host does not say that it bounces, and gives the engine no time.
  const loadedAfter = await host.open(`activate ${RATE_HERTZ}`, `load ${state}`);
  expectSame(await loadedAfter.run(RATE_HERTZ, { midi: PHRASE }), expected);
  expect(host.stderr).toBe('');

  await loadedBefore.obey(`set ${Id.preset} 63`, 'reset');
  expectSame(await loadedBefore.run(RATE_HERTZ, { midi: PHRASE }), expected);
  expect(await loadedBefore.ask('get', Id.status)).toBe('Choice not loaded');
  expect(host.stderr).toMatch(/instrument slot 63 is empty/);

  const newer = readFileSync(state, 'latin1').replace('"version":1', '"version":99');
  writeFileSync(state, newer, 'latin1');
  const older = await host.bounce(`load ${state}`);
  expect(peak((await older.run(4800, { midi: PHRASE })).left)).toBe(0);
  await older.obey(`save ${state}`);
  expect(readFileSync(state, 'latin1')).toBe(newer);
  expect(host.stderr).toMatch(/saved by a newer Tautline/);
});

test('a change of preset lets old notes ring, keeps the controllers, and holds up only a bounce', async (context) => {
  const studio = new Studio(context);
  studio.writeData('presets/a.json', smallString());
  studio.writeData('presets/b.json', smallString(0.7));
  const host = await ClapHost.start(studio.install());
  const bouncing = await host.bounce(`set ${Id.preset} 64`);
  await bouncing.obey(`automate 18000 ${Id.preset} 65`);
  const changed = [...PHRASE, [18000, 0xc0, 1] as Message].sort(([a], [b]) => a - b);
  expectSame(
    await bouncing.run(RATE_HERTZ, { midi: PHRASE, block: 500 }),
    studio.render(changed, '--programs', 'a,b'),
  );

  const playing = await host.open(`set ${Id.preset} 64`, `activate ${RATE_HERTZ}`);
  const held: Message[] = [[0, 0x90, 57, 100]];
  const expected = studio.render(held, '--preset', 'a');
  const from = (frame: number) => ({
    left: expected.left.subarray(frame),
    right: expected.right.subarray(frame),
  });
  await playing.run(1000, { midi: held, block: 500 });
  await playing.obey(`automate 0 ${Id.preset} 2`);
  expectSame(await playing.run(500, { block: 500 }), from(1000));
  expect(await playing.ask('get', Id.status)).toBe('Loading');
  await vi.waitFor(async () => expect(await playing.ask('get', Id.status)).toBe('Ready'), 60_000);
  expectSame(await playing.run(9000, { block: 500 }), from(1500));
});

test('the effect matches `tautline process`, and its parameters are the permanent ones', async (context) => {
  const studio = new Studio(context).install();
  const host = await ClapHost.start(studio, 'TautlineFX');
  const slot = FACTORY_EFFECTS.indexOf('sympathetic-strings');
  const effect = await host.bounce(`set ${Id.preset} ${slot}`, `set ${Id.mix} 0.8`);
  const input = tones(RATE_HERTZ);
  const midi = studio.writeMidi(join(studio.home, 'held.mid'), PHRASE, 2);
  const expected = studio.process(input, '--preset', 'sympathetic-strings', '--midi', midi, '--mix', 0.8);
  expectSame(await effect.run(1.5 * RATE_HERTZ, { input, midi: PHRASE }), expected);

  const parameters = (await effect.ask('list')).split(';').slice(0, -1);
  expect(MACRO_SLOTS.join()).toBe('hardness,decay,position,stiffness,body,tension,vibrato,room');
  expect(parameters).toEqual([
    '0 preset 0 127 0',
    ...MACRO_SLOTS.map((macro, index) => `${1 + index} ${macro} 0 1 0.5`),
    '9 level -48 16 0',
    '10 bend_range 0 96 0',
    '11 mpe 0 1 0',
    '12 tuning 0 127 0',
    '13 status 0 3 0',
    '14 mix 0 1 0.5',
  ]);
});
