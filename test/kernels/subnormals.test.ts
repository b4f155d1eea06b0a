import { describe, expect, test } from 'vitest';
import { Row } from '../../engine/kernels/layout.js';
import { nativeKernelBackends } from '../../host-bridge/native-kernels.js';
import { modalBank } from './banks.js';

describe.each(nativeKernelBackends())('$name', (backend) => {
  test.each(['ring', 'step'] as const)(
    '%s flushes subnormal numbers, but leaves JavaScript its own',
    (name) => {
      const kernels = backend.create();
      const { rows, capacity } = modalBank(kernels, 16, 0, false);
      const state = rows.subarray(0, (Row.increment + 1) * capacity).fill(1e-40);
      expect(state[0]).toBeGreaterThan(0);
      if (name === 'ring') kernels.ring(0, 1);
      else kernels.step(1, 0);
      expect(state.every((value) => value === 0)).toBe(true);
      expect(state.fill(1e-40)[0] / 2).toBeGreaterThan(0);
    },
  );
});
