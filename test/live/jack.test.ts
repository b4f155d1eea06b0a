import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, type TestContext, test } from 'vitest';
import { readMidiFile } from '../../host-bridge/files/midi-file.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { CLI_PATH } from '../support/cli.js';
import { need } from '../support/programs.js';
import { readWav } from '../support/wav.js';
import { centsFromKey, excerpt, level, levels, median, onsets, RATE_HERTZ } from './measures.js';
import { bareString, PERIOD_FRAMES, Rig } from './rig.js';

const TUNED_CENTS = 12;
const AUDIBLE = 1e-3;
const DRONE = './drone.json';
const HELD_A = [0x90, 57, 100];

/** The median over several windows, so that an attack or a dropout in one does not matter. */
function pitchError(samples: Float32Array, key: number, rateHertz = RATE_HERTZ): number {
  const windows = Array.from({ length: 9 }, (_, index) => excerpt(samples, index / 10, index / 10 + 0.06));
  const errors = windows.map((window) => Math.abs(centsFromKey(window, key, rateHertz)));
  return median(errors.map((cents) => (Number.isNaN(cents) ? Infinity : cents)));
}

/** The longest time for which the level stays under a tenth of its median. */
function longestGapSeconds(samples: Float32Array): number {
  const all = levels(samples, 0.01);
  const floor = median(all) / 10;
  const runs = all
    .map((value) => (value < floor ? 'x' : ' '))
    .join('')
    .split(' ');
  return 0.01 * Math.max(...runs.map((run) => run.length));
}

function needAlsaThroughJack(context: TestContext): string {
  const folders = ['lib/x86_64-linux-gnu', 'lib/aarch64-linux-gnu', 'lib64', 'lib'];
  const hasPlugin = folders.some((folder) =>
    existsSync(`/usr/${folder}/alsa-lib/libasound_module_pcm_jack.so`),
  );
  need(context, hasPlugin, "ALSA's jack plugin (libasound2-plugins)");
  need(context, existsSync(join(packageRoot, 'node_modules/naudiodon/build/Release')), 'naudiodon');
  return join(
    dirname(createRequire(import.meta.url).resolve('naudiodon')),
    'portaudio/bin/libportaudio.so.2',
  );
}

test('plays JACK MIDI in tune through PortAudio, and lets go when the source does', async (context) => {
  const rig = await Rig.start(context);
  const player = await rig.play('--preset', DRONE);
  const source = rig.background('jack_midiseq', 'seq', 960_000, 24_000, 57, 900_000);
  await player.says(/MIDI input: seq:out/);
  await player.says(/voices 1 .*load \d+%.*latency [\d.]+ ms.*dropouts \d+/);
  expect(pitchError(await rig.listen(1), 57)).toBeLessThan(TUNED_CENTS);

  const { audio, midi } = JSON.parse(await rig.run(process.execPath, CLI_PATH, 'devices', '--json'));
  expect(audio.filter(({ isDefault }) => isDefault)).toMatchObject([
    { name: 'system', sampleRateHertz: RATE_HERTZ },
  ]);
  expect(midi).toContainEqual({ name: 'seq:out', host: 'JACK' });

  source.kill();
  await player.says(/MIDI input unplugged: seq:out/);
  await player.says(/voices 0/);
  await player.stop();
  expect(player.stdout).toBe('');
  expect(player.stderr).not.toMatch(/ALSA lib|Jack[A-Z]|Cannot connect|Expression/);
});

test('keeps the timing of MIDI inside a period, two periods late', async (context) => {
  const rig = await Rig.start(context);
  writeFileSync(join(rig.folder, 'short.json'), bareString(0.05));
  const player = await rig.play('--preset', './short.json', '--block', 96, '--record', 'take.mid');
  const spacingFrames = 8 * PERIOD_FRAMES + 777;
  rig.background('jack_midiseq', 'seq', spacingFrames, 0, 69, 2000);
  await player.says(/MIDI input: seq:out/);
  // Connecting it by hand as well must not double its notes.
  await rig.run('jack_connect', 'seq:out', 'tautline:midi:in');
  // This client sounds a note in the very frame of its message, which shows when that was.
  rig.background('jack_midisine');
  await expect
    .poll(() => rig.run('jack_connect', 'seq:out', 'midisine:midi_in'), { timeout: 20_000 })
    .toBe('');
  const played = onsets(await rig.listen(3, ['tautline:out_0', 'midisine:audio_out']));
  const sent = onsets(readWav(join(rig.folder, 'heard.wav')).right);
  await player.stop();

  expect(played.length).toBeGreaterThanOrEqual(6);
  const spacingErrors = played
    .slice(1)
    .map((frame, index) => Math.abs(frame - played[index] - spacingFrames));
  expect(median(spacingErrors), 'frames').toBeLessThan(16);
  const delays = played.map((frame) => frame - (sent.findLast((start) => start < frame) ?? 0));
  const attackFrames = 0.003 * RATE_HERTZ;
  expect(Math.abs(median(delays) - 2 * PERIOD_FRAMES), 'frames').toBeLessThan(attackFrames);
  const starts = readMidiFile(join(rig.folder, 'take.mid')).messages.filter(({ bytes }) => bytes[0] === 0x90);
  const recordedSpacing = starts.slice(1).map(({ seconds }, index) => seconds - starts[index].seconds);
  expect(median(recordedSpacing) * RATE_HERTZ).toBeCloseTo(spacingFrames, -1);
});

test('sounds on while the main thread is blocked, then fades and saves on Ctrl-C', async (context) => {
  const rig = await Rig.start(context);
  const player = await rig.play('--preset', DRONE, '--record', 'take.wav', '--record', 'take.mid');
  await player.plugIn();
  player.send(HELD_A);
  await sleep(600);
  const listening = rig.listen(2);
  for (const blockMilliseconds of [200, 200, 600]) {
    await sleep(300);
    player.child.send({ blockMilliseconds });
  }
  const heard = await listening;
  expect(level(heard)).toBeGreaterThan(AUDIBLE);
  expect(longestGapSeconds(heard)).toBeLessThan(0.1);

  await player.stop('SIGINT');
  expect(player.stdout).toBe('take.wav\ntake.mid\n');
  const take = readWav(join(rig.folder, 'take.wav')).left;
  const end = take.findLastIndex((sample) => sample !== 0) / RATE_HERTZ;
  const [held, half, last] = [0.3, 0.1, 0.02].map((before) =>
    level(excerpt(take, end - before, end - before + 0.02)),
  );
  expect(half).toBeLessThan(held / 2);
  expect(half).toBeGreaterThan(held / 20);
  expect(last).toBeLessThan(held / 30);
  const { messages } = readMidiFile(join(rig.folder, 'take.mid'));
  expect(messages.map(({ bytes }) => [...bytes])).toEqual([HELD_A, [0x80, 57, 64]]);
  expect(take.findIndex((sample) => sample !== 0) / RATE_HERTZ).toBeCloseTo(messages[0].seconds, 1);
});

test('reloads on save without a gap, survives a broken edit, and changes program', async (context) => {
  const rig = await Rig.start(context);
  const save = (name: string, text: string) => {
    writeFileSync(join(rig.folder, 'new'), text);
    renameSync(join(rig.folder, 'new'), join(rig.folder, name));
  };
  save('base.json', bareString(60));
  save('mine.json', '{ "extends": "./base.json" }');
  const player = await rig.play('--programs', './mine.json,nylon-guitar', '--record', 'take.wav');
  await player.plugIn();
  player.send([0xe0, 127, 127], HELD_A);

  save('base.json', bareString(-1));
  await player.says(/base\.json.*decaySeconds[\s\S]*Still playing mine/);
  save('base.json', bareString(60, 12));
  await player.says(/Reloaded mine/);
  expect(pitchError(await rig.listen(1), 59), 'the held note stays as it was').toBeLessThan(TUNED_CENTS);
  player.send([0x80, 57, 64], [0x90, 50, 100]);
  await sleep(800);
  expect(pitchError(await rig.listen(1), 62), 'a new note has the new bend range').toBeLessThan(TUNED_CENTS);

  player.send([0xc0, 7], [0xc0, 1]);
  await player.says(/Program 7 has no preset/);
  await player.says(/Playing nylon-guitar\./);
  await player.stop('SIGTERM');
  const take = readWav(join(rig.folder, 'take.wav')).left;
  const start = take.findIndex((sample) => sample !== 0) / RATE_HERTZ;
  expect(longestGapSeconds(excerpt(take, start + 0.3, take.length / RATE_HERTZ - 0.4))).toBeLessThan(0.1);
});

test('splits the keyboard, and remembers a learnt controller', async (context) => {
  const rig = await Rig.start(context);
  const split = ['--split', `${DRONE},high=B3,transpose=-7`];
  const learner = await rig.play(...split, '--learn', 'volume');
  await learner.plugIn();
  learner.send([0xb0, 21, 100], HELD_A);
  await learner.says(/Controller 21 now sets volume/);
  await sleep(500);
  expect(pitchError(await rig.listen(1), 50)).toBeLessThan(TUNED_CENTS);
  await learner.stop();
  const saved = readFileSync(join(rig.folder, 'config/tautline/controllers.json'), 'utf8');
  expect(JSON.parse(saved)).toEqual({ 21: 'volume' });

  const player = await rig.play('--record', 'take.mid');
  await player.plugIn();
  player.send([0xb0, 21, 5]);
  await player.stop();
  expect([...readMidiFile(join(rig.folder, 'take.mid')).messages[0].bytes]).toEqual([0xb0, 7, 5]);
});

test('reports a lost server, and plays in tune when one is back at another rate', async (context) => {
  const rig = await Rig.start(context);
  const player = await rig.play('--preset', DRONE, '--record', 'take.wav');
  await rig.killServer();
  await player.says(/Lost the audio device/);
  await rig.startServer(44100);
  await player.says(/Audio is back/);
  await player.says(/Playing drone .* 44100 Hz/);
  rig.background('jack_midiseq', 'seq', 960_000, 12_000, 57, 900_000);
  await player.says(/MIDI input: seq:out/);
  await sleep(900);
  expect(pitchError(await rig.listen(1), 57, 44100)).toBeLessThan(TUNED_CENTS);
  await player.stop();
  expect(readWav(join(rig.folder, 'take.wav')).sampleRateHertz).toBe(RATE_HERTZ);
});

test('plays the demo through the PortAudio that naudiodon ships, on ALSA', async (context) => {
  const bundled = needAlsaThroughJack(context);
  const rig = await Rig.start(context);
  rig.routeAlsaToJack();
  rig.env.TAUTLINE_PORTAUDIO = bundled;
  const player = await rig.play('--demo', '--block', PERIOD_FRAMES);
  expect(player.stderr).toContain('default (ALSA)');
  const heard = await rig.listen(1, await rig.sounding());
  expect(level(heard)).toBeGreaterThan(AUDIBLE);
  await player.stop();
});

test('plays JACK MIDI in tune through naudiodon, with the main thread blocked', async (context) => {
  needAlsaThroughJack(context);
  const rig = await Rig.start(context);
  rig.routeAlsaToJack();
  const player = await rig.play('--backend', 'naudiodon', '--preset', DRONE, '--block', PERIOD_FRAMES);
  rig.background('jack_midiseq', 'seq', 960_000, 12_000, 57, 900_000);
  await player.says(/MIDI input: seq:out/);
  await sleep(1200);
  const listening = rig.listen(2, await rig.sounding());
  await sleep(500);
  player.child.send({ blockMilliseconds: 800 });
  const heard = await listening;
  expect(pitchError(heard, 57)).toBeLessThan(TUNED_CENTS);
  expect(longestGapSeconds(heard)).toBeLessThan(0.15);
  await player.stop();
  expect(player.stdout).toBe('');
  expect(await rig.sounding()).toEqual([]);
});

test('reports an ALSA device that stalls, and still ends cleanly', async (context) => {
  needAlsaThroughJack(context);
  const rig = await Rig.start(context);
  rig.routeAlsaToJack();
  const player = await rig.play('--preset', DRONE, '--device', 'default');
  await rig.killServer();
  await player.says(/Lost the audio device default \(ALSA\)/);
  await player.stop();
  // JACK has room for eight server names, and frees that of a killed server only when it is used again.
  await rig.startServer();
});
