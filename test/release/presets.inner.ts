// Run by sanitizers.test.ts, in its copy of the package.
import { expect, test } from 'vitest';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { nativeKernelBackends } from '../../host-bridge/native-kernels.js';
import { FACTORY_EFFECTS, FACTORY_PROGRAMS } from '../../host-bridge/presets/programs.js';
import { factoryPreset, note, play, wheel } from '../support/playing.js';

const backends = nativeKernelBackends();
const isMethod = ([, value]) => typeof value === 'function';
const unused = new Set(
  Object.entries(backends[0].create())
    .filter(isMethod)
    .map(([name]) => name),
);

function watched(backend: KernelBackend): KernelBackend {
  const create = () => {
    const kernels = backend.create();
    for (const [name, method] of Object.entries(kernels).filter(isMethod)) {
      kernels[name] = (...args) => {
        unused.delete(name);
        kernels[name] = method;
        return method(...args);
      };
    }
    return kernels;
  };
  return { name: backend.name, create };
}

const names = [...FACTORY_PROGRAMS, ...FACTORY_EFFECTS];

// The instruction sets take turns.
test.each(names)('%s plays its lowest and highest notes', (name) => {
  const preset = factoryPreset(name);
  const kernels = watched(backends[names.indexOf(name) % backends.length]);
  const [low, high] = preset.range;
  const events = [note(0, 0.1, low, 127), note(0.02, 0.1, high, 127), wheel(0.06, 1)];
  const { samples, engine } = play(preset, events, 0.2, { kernels, block: 101, dry: false });
  expect(engine.faults).toBe(0);
  if (FACTORY_PROGRAMS.includes(name)) expect(samples.some((sample) => sample !== 0)).toBe(true);
});

test('between them they use every kernel', () => expect([...unused]).toEqual([]));
