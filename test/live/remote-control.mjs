// Preloaded into `tautline play`, so that a test can plug in keyboards, play them and block the main thread.
import { createRequire } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { FakeMidiSystem } from './fake-midi.mjs';

if (isMainThread) {
  const system = new FakeMidiSystem();
  const require = createRequire(import.meta.url);
  require.cache[require.resolve('@julusian/midi')] = { loaded: true, exports: { Input: system.Input } };
  process.on('message', ({ ports, port, bytes, blockMilliseconds }) => {
    if (ports) system.names = ports;
    if (bytes) system.send(port, bytes);
    for (const end = performance.now() + (blockMilliseconds ?? 0); performance.now() < end; );
  });
  process.channel.unref();
}
