import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { bareString, Rig } from '../live/rig.js';
import { keyHertz, peakOf, pitchErrorCents } from '../support/analysis.js';
import { runCli } from '../support/cli.js';
import { PATIENCE, Studio } from './rig.js';

const text = bareString(60);
let studio: Studio;
beforeAll(async () => {
  studio = await Studio.start();
});
afterAll(() => studio.stop());

async function statusOf(method: string, path: string, headers: Record<string, string>) {
  const [response] = await once(
    request(studio.url, { method, path, headers }).end(method === 'POST' ? '{}' : undefined),
    'response',
  );
  return response.resume().statusCode;
}

test('only its own page is answered', async () => {
  const { origin } = studio;
  const { port } = new URL(origin);
  expect(await statusOf('GET', '/', {})).toBe(200);
  expect(await statusOf('GET', '/', { host: `localhost:${port}` })).toBe(200);
  expect(await statusOf('GET', '/', { host: `other.invalid:${port}` })).toBe(403);
  expect(await statusOf('POST', '/api/list', { origin })).toBe(200);
  expect(await statusOf('POST', '/api/list', {})).toBe(403);
  for (const foreign of ['http://other.invalid', 'null', 'http://127.0.0.1']) {
    expect(await statusOf('POST', '/api/list', { origin: foreign }), foreign).toBe(403);
    const [refusal] = await once(new WebSocket(`${studio.url}live`, { origin: foreign }), 'error');
    expect(refusal.message).toMatch(/403/);
  }
  for (const path of ['/../package.json', '/%2e%2e/server/server.js', '/api/list']) {
    expect(await statusOf('GET', path, {}), path).toBe(404);
  }
});

test('bad and oversized requests are refused with a reason', async () => {
  const refusal = async (action: string, body: object) => {
    const answer = await studio.ask(action, body);
    return `${answer.status} ${answer.body.error}`;
  };
  expect(await refusal('recording', new Uint8Array(5e6))).toMatch(/413 .*4 MB/);
  expect(await refusal('recording', new Uint8Array(48000))).toMatch(/400 .*silent/);
  expect(await refusal('open', Buffer.from('{'))).toMatch(/400 .*not JSON/);
  expect(await refusal('open', { name: '../package' })).toMatch(/404 .*no preset/);
  expect(await refusal('job', { job: 'portrait', name: '', text, key: 400 })).toMatch(/400 .*key/);
  expect(
    await refusal('job', { job: 'map', map: 'guettler', name: '', text, key: 60, columns: 2, rows: 2 }),
  ).toMatch(/bow/);
  expect(await refusal('save', { name: 'wrong', text: '{\n"formatVersion": 1,\n"parts": 3 }' })).toMatch(
    /400 .*line 3/,
  );
  const socket = new WebSocket(`${studio.url}live`, { origin: studio.origin });
  await once(socket, 'open');
  socket.send('nonsense');
  expect((await once(socket, 'close'))[0]).toBe(1008);
});

test('it writes only presets of its user, inside their folder', async () => {
  const factory = readFileSync('presets/cello.json', 'utf8');
  const outside = join(studio.home, 'outside.json');
  writeFileSync(outside, `${text} `);
  studio.writePreset('mine', text);
  symlinkSync(outside, join(studio.folder, 'linked.json'));
  const revisionOf = async (name: string) => (await studio.ask('revision', { name })).body;
  for (const name of ['cello', 'CELLO', '../escaped', outside, 'a/b', '', '.hidden', 'linked']) {
    for (const revision of [undefined, await revisionOf(name)]) {
      expect((await studio.ask('save', { name, text, revision })).status, name).toBeGreaterThanOrEqual(400);
    }
    expect((await studio.ask('rename', { name: 'mine', to: name })).status, name).toBeGreaterThanOrEqual(400);
  }
  expect((await studio.ask('save', { name: 'mine', text })).body.error).toMatch(/already have/);
  expect((await studio.ask('rename', { name: 'cello', to: 'taken' })).status).toBe(403);
  studio.writePreset('child', '{ "extends": "mine" }');
  expect((await studio.ask('rename', { name: 'mine', to: 'other' })).body.error).toMatch(/"child" extends/);
  expect(readFileSync('presets/cello.json', 'utf8')).toBe(factory);
  expect(readFileSync(outside, 'utf8')).toBe(`${text} `);
  const files = readdirSync(studio.home, { recursive: true, withFileTypes: true }).filter(
    (entry) => !entry.isDirectory(),
  );
  expect(files.map(({ name }) => name).sort()).toEqual([
    'child.json',
    'linked.json',
    'mine.json',
    'outside.json',
  ]);
});

test('a preset in UTF-16 with Windows line ends opens like any other', async () => {
  studio.writePreset('wide', Buffer.from(`\ufeff// Café\r\n${text}`, 'utf16le'));
  expect((await studio.ask('open', { name: 'wide' })).body.text).toBe(`// Café\n${text}`);
});

test('a port that is in use is reported', () => {
  const { status, stderr } = runCli(['studio', '--no-open', '--port', new URL(studio.url).port]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/port \d+: it is in use/)]);
});

test('on an audio device, a held note follows a new value and a new structure', async (context) => {
  const rig = await Rig.start(context);
  const live = await Studio.start([], rig.env);
  onTestFinished(() => live.stop());
  const socket = new WebSocket(`${live.url}live`, { origin: live.origin });
  expect(JSON.parse(String((await once(socket, 'message'))[0])).device).toMatch(/jack/i);
  const hear = async (key: number, changes: object) => {
    const preset = JSON.parse(text);
    Object.assign(preset.parts.string, changes);
    await live.ask('hear', { name: '', text: JSON.stringify(preset) });
    await vi.waitFor(async () => {
      const sound = { rate: 48000, samples: await rig.listen(1) };
      expect(peakOf(sound, 0.6)).toBeGreaterThan(0.01);
      expect(Math.abs(pitchErrorCents(sound, 0.6, 1, keyHertz(key)))).toBeLessThan(5);
    }, PATIENCE);
  };
  socket.send(JSON.stringify({ type: 'midi', bytes: [0x90, 57, 100] }));
  await hear(57, {});
  await hear(60, { detuneCents: 300 });
  await hear(62, { detuneCents: 500, maxPartials: 4 });
});
