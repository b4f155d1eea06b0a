import { expect } from 'vitest';
import type { KernelBackend, Kernels } from '../../engine/kernels/kernels.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';

/** Modes and all outputs are in single precision. */
export const SINGLE = 1e-4;

export type Readings = Record<string, ArrayLike<number>>;

/** Each reading must agree to a share of its largest value. */
export function expectTwins(
  backend: KernelBackend,
  label: string,
  tolerance: number,
  run: (kernels: Kernels) => Readings,
) {
  const [wanted, found] = [typeScriptKernels, backend].map((each) => run(each.create()));
  for (const name of Object.keys(wanted)) {
    const values = Array.from(wanted[name]);
    const largest = Math.max(0, ...values.map(Math.abs));
    const error = Math.max(0, ...values.map((value, at) => Math.abs(value - found[name][at])));
    expect(found[name].length, `${label}: length of ${name}`).toBe(values.length);
    expect(error, `${label}: ${name}`).toBeLessThanOrEqual(
      largest * (name === 'output' ? SINGLE : tolerance),
    );
    if (name === 'output') expect(largest, `${label}: sounds`).toBeGreaterThan(0);
  }
}
