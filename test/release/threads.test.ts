// The lock-free exchanges under the thread sanitizer. Node is not built for it, so C++ plays its parts.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { need, needPrograms } from '../support/programs.js';
import { Copy, expectSuccess } from './copy.js';

const AUDIO = 'host-bridge/audio/native';
const copy = new Copy({ TSAN_OPTIONS: 'halt_on_error=1' });

const PROGRAMS = [
  {
    name: 'mixer-threads',
    sources: ['device-clock', 'lane', 'mixer', 'platform'].map((name) => `${AUDIO}/${name}.cc`),
    fault: [`${AUDIO}/ring.h`, 'written_ += count', 'written_.fetch_add(count, std::memory_order_relaxed)'],
  },
  {
    name: 'shell-threads',
    sources: readdirSync(copy.path('plugin/shell'))
      .filter((name) => name.endsWith('.cc'))
      .map((name) => `plugin/shell/${name}`),
    fault: [
      'plugin/bridge/lane-server.h',
      'lane_.answered = seen_',
      'lane_.answered.store(seen_, std::memory_order_relaxed)',
    ],
  },
];

describe.for(PROGRAMS)('$name', ({ name, sources, fault: [file, sound, faulty] }) => {
  async function run(context) {
    need(context, process.platform === 'linux', 'Linux');
    needPrograms(context, 'g++', 'setarch');
    // As one unit, which reads the standard headers once.
    const includes = sources.flatMap((source) => ['-include', source]);
    const flags = ['-std=c++17', '-g1', '-fsanitize=thread', '-pthread', ...includes];
    await expectSuccess(copy.run('g++', ...flags, `test/release/${name}.cc`, '-ldl', '-o', name));
    // The sanitizer cannot start where the kernel scatters addresses too widely.
    return copy.run('setarch', '-R', copy.path(name));
  }

  test('has no race', async (context) => {
    expect(await expectSuccess(run(context))).toBe('');
  });

  test('has one when a counter is published out of order', async (context) => {
    copy.plant(file, sound, faulty);
    expect((await run(context)).output).toMatch(/ThreadSanitizer: data race/);
  });
});
