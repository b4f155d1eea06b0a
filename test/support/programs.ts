import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { TestContext } from 'vitest';

function isOnPath(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Skips the running test and says why, unless `present`. With TAUTLINE_NO_SKIP=1 it fails instead. */
export function need(context: Pick<TestContext, 'skip'>, present: boolean, what: string): void {
  if (present) return;
  if (process.env.TAUTLINE_NO_SKIP === '1') throw new Error(`This test needs ${what}, which is missing.`);
  context.skip(`needs ${what}`);
}

export function needPrograms(context: Pick<TestContext, 'skip'>, ...programs: string[]): void {
  for (const program of programs) need(context, isOnPath(program), `the program ${program}`);
}
