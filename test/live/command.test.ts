import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { parseZone } from '../../cli/play-options.js';
import { StatusLine } from '../../cli/status-line.js';
import type { AudioDevice } from '../../host-bridge/audio/backend.js';
import { chooseDevice } from '../../host-bridge/audio/choose-device.js';
import { demoFor } from '../../host-bridge/live/demo.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { need } from '../support/programs.js';
import { readWav } from '../support/wav.js';
import { excerpt, levels } from './measures.js';

/** Hides ALSA's devices and any JACK server. */
function playUnheard(args: string[], cwd = scratchFolder()) {
  writeFileSync(join(cwd, 'alsa.conf'), 'pcm.absent { type hw card 99 }\n');
  const env = {
    ALSA_CONFIG_PATH: join(cwd, 'alsa.conf'),
    JACK_DEFAULT_SERVER: 'tautline-none',
    XDG_CONFIG_HOME: cwd,
  };
  return runCli(['play', ...args], { cwd, env });
}

test('with no device, the demo goes to a new WAV file', (context) => {
  need(context, process.platform === 'linux', 'ALSA, whose devices can be hidden');
  const folder = scratchFolder();
  writeFileSync(join(folder, 'tautline-demo.wav'), 'precious');
  const { status, stdout, stderr } = playUnheard(['--demo'], folder);
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/^No audio.*\n$/m);
  expect(stdout).toBe(`${join(folder, 'tautline-demo-2.wav')}\n`);
  expect(readFileSync(join(folder, 'tautline-demo.wav'), 'utf8')).toBe('precious');
  const { left } = readWav(stdout.trim());
  expect(Math.min(...levels(excerpt(left, 0, 11), 0.5))).toBeGreaterThan(1e-3);
});

test('with no device, plain playing fails with advice and leaves no recording', (context) => {
  need(context, process.platform === 'linux', 'ALSA, whose devices can be hidden');
  const folder = scratchFolder();
  const { status, stdout, stderr } = playUnheard(['--record', 'take.wav'], folder);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/No audio[\s\S]*tautline devices/);
  expect(stderr).not.toMatch(/ALSA lib|jack server|\n +at /);
  expect(readdirSync(folder).filter((name) => /wav|tmp/.test(name))).toEqual([]);
});

test.for([
  [['--split', 'cello'], 2, /needs low=, high= or channel=/],
  [['--layer', 'cello,hihg=50'], 2, /"hihg" is not one of low, high/],
  [['--layer', 'cello,low=H2'], 2, /low=H2.*such as C4/],
  [['--learn', 'loudness'], 2, /"loudness" is not one of hardness/],
  [['--map', '120=decay'], 2, /0 to 119/],
  [['--record', 'take.mp3'], 2, /\.wav or \.mid/],
  [['--split', 'celo,high=50'], 1, /celo/],
] as const)('refuses %j', ([args, expectedStatus, message]) => {
  const { status, stderr } = playUnheard([...args]);
  expect(stderr).toMatch(message);
  expect(status).toBe(expectedStatus);
});

test('names a broken file of learnt controllers, and leaves it alone', () => {
  const folder = scratchFolder();
  const path = join(folder, 'tautline', 'controllers.json');
  mkdirSync(join(folder, 'tautline'));
  writeFileSync(path, '{ "21": "loudness" }');
  const { status, stderr } = playUnheard([], folder);
  expect(status).toBe(1);
  expect(stderr).toMatch(/controllers\.json: "loudness" is not one of .*--forget/);
  expect(readFileSync(path, 'utf8')).toContain('loudness');
});

test('reads key names, and a path with a comma', () => {
  expect(parseZone('layer', './a,b.json,low=Bb-1,high=f#4,level=-6')).toMatchObject({
    preset: './a,b.json',
    lowKey: 10,
    highKey: 66,
    levelDecibels: -6,
  });
});

test('prefers a JACK server, but not PipeWire posing as one, and finds devices by number or name', () => {
  const devices = [
    { index: 0, name: 'USB Audio (hw:1,0)', host: 'ALSA' },
    { index: 4, name: 'default', host: 'ALSA', isDefault: true },
    { index: 5, name: 'HDMI', host: 'JACK Audio Connection Kit' },
    { index: 6, name: 'system', host: 'JACK Audio Connection Kit' },
  ] as AudioDevice[];
  const chosen = [undefined, '5', 'usb', 'jack'].map((wanted) => chooseDevice(devices, wanted).index);
  expect(chosen).toEqual([6, 5, 0, 6]);
  expect(chooseDevice(devices.slice(0, 3), undefined).index).toBe(4);
  expect(() => chooseDevice(devices, '1')).toThrow(/No audio output matches "1"[\s\S]*4: default \(ALSA\)/);
});

test.for(FACTORY_PROGRAMS)('the demo stays on the keys of %s and releases them all', (name) => {
  const { preset } = loadPreset(name);
  const { messages, endSeconds } = demoFor(preset);
  const held = new Set<number>();
  for (const { bytes } of messages) {
    expect(bytes[1]).toBeGreaterThanOrEqual(preset.range[0]);
    expect(bytes[1]).toBeLessThanOrEqual(preset.range[1]);
    expect(held.has(bytes[1]), 'starts and releases alternate').toBe(bytes[0] === 0x80);
    if (!held.delete(bytes[1])) held.add(bytes[1]);
  }
  expect(held.size).toBe(0);
  expect(messages.length).toBeGreaterThan(40);
  expect(endSeconds).toBeLessThan(15);
});

test('the status line redraws on a terminal, and in a log repeats nothing', () => {
  vi.stubEnv('TERM', 'xterm');
  const status = {
    presets: ['cello'],
    connected: true,
    voices: 3,
    latencySeconds: 0.008,
    dropouts: 0,
    faults: 0,
    shedNotes: 0,
    voicesHeldDown: false,
  };
  const written = (terminal: object) => {
    let text = '';
    const line = new StatusLine({ ...terminal, write: (more) => (text += more) });
    for (let count = 0; count < 20; count++) line.show({ ...status, load: count / 100 });
    line.say('port \x1b[2J');
    return text;
  };
  expect(written({})).toBe('voices 3   load 0%   latency 8.0 ms  dropouts 0  cello\nport \\u001b[2J\n');
  const last = 'voices 3   load 19%';
  expect(written({ isTTY: true, columns: 22 })).toContain(`\r${last}\x1b[K\r\x1b[Kport \\u001b[2J\n${last}`);
});
