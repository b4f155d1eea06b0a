import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { KernelBackend } from '../engine/kernels/kernels.js';
import { packageRoot } from './package-root.js';

/** Every build of the kernels that this processor can run, fastest first; none without the addon. */
export function nativeKernelBackends(): KernelBackend[] {
  try {
    return createRequire(import.meta.url)(join(packageRoot, 'build/Release/tautline_kernels.node')).backends;
  } catch {
    return [];
  }
}

export function loadNativeKernels(): KernelBackend | undefined {
  return nativeKernelBackends()[0];
}
