import { statSync } from 'node:fs';
import { InputError } from '../../engine/input-error.js';
import { printable } from './printable.js';

function identity(path: string): string | undefined {
  try {
    const status = statSync(path, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
  } catch {
    // Whoever opens the path reports what is wrong with it.
    return undefined;
  }
}

/** Throws if `output` is one of `inputs`, by any spelling or link. */
export function refuseToOverwrite(output: string, inputs: readonly (string | undefined)[]): void {
  const target = identity(output);
  const input = target && inputs.find((path) => path !== undefined && identity(path) === target);
  if (input) {
    throw new InputError(`cannot write ${printable(output)}: it would replace the input ${printable(input)}`);
  }
}
