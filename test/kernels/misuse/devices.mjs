// Needs a JACK server, and opens no device but that server's.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';
import { below, call, collect, entryPoints, flag, load, oneOf, pick } from './caller.mjs';

const addon = load('audio');
const input = oneOf(0, 1, 63, 64, 2 ** 31 - 1);
const source = oneOf('seq:out', 'seq:out', '', 'system:capture_1', 'a\0b', 'x'.repeat(5000));
const libraryName = oneOf('libportaudio.so.2', 'libportaudio.so.2', '', 'libm.so.6', 'x'.repeat(5000));

const jack = entryPoints('jack', addon.jack, {
  open: [oneOf(() => addon.jack.takeMessage(), addon.jack.close)],
  close: [],
  alive: [],
  takeGraphChange: [],
  takeMessage: [],
  sources: [flag],
  connections: [input],
  inputName: [input],
  connect: [source, input],
  disconnect: [input],
});
const opener = { name: 'audio.openPortAudio', method: addon.openPortAudio, recipe: [libraryName] };
const hush = { name: 'audio.hush', method: addon.hush, recipe: [flag] };

function methodsOf(library) {
  const { index } = library.devices.find(({ host }) => host.includes('JACK'));
  const start = [oneOf(index, index, 9999), oneOf(48000, 48000, 1), oneOf(0, 1, 32768), oneOf(0, 60), flag];
  return entryPoints('portaudio', library, { start, active: [], close: [] });
}

export async function round() {
  if (!isMainThread) {
    assert.throws(() => addon.jack.open(() => {}), /main thread/);
    assert.throws(() => addon.openPortAudio('libportaudio.so.2'), /main thread/);
    addon.hush(true);
    return sleep(1);
  }
  addon.silenceLibraries();
  const libraries = [addon.openPortAudio('libportaudio.so.2'), call(opener)].filter(Boolean);
  const methods = libraries.flatMap(methodsOf);
  const starts = methods.filter(({ name }) => name.endsWith('start'));
  for (let turn = 0; turn < 12; turn++) call(pick(starts));
  for (let turn = 0; turn < 24; turn++) {
    call(pick(below(3) ? jack : methods));
    await sleep(1);
  }
  call(hush);
  addon.hush(false);
  for (const { close } of [...libraries, ...libraries]) close();
  for (const method of methods) call(method);
  await collect();
}
