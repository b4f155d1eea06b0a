import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import { writeFileAtomically } from '../files/atomic-file.js';
import { fileError } from '../files/file-error.js';
import { printable } from '../files/printable.js';
import { readTextFile } from '../files/text.js';
import { ASSIGNABLE_CONTROLLERS, type Assignments, CONTROLLER_TARGETS } from './controller-targets.js';

export function learntControllersPath(): string {
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Application Support' : '.config');
  return join(process.env.XDG_CONFIG_HOME || usual, 'tautline', 'controllers.json');
}

/** The file holds one object, such as `{ "21": "hardness" }`. Without the file nothing is assigned. */
export function readLearntControllers(path: string): Assignments {
  if (!existsSync(path)) return new Map();
  const refuse = (reason: string): InputError =>
    new InputError(printable(`${path}: ${reason}. Mend the file, or start afresh with --forget.`));
  const text = readTextFile(path, 'learnt controllers');
  let table: unknown;
  try {
    table = JSON.parse(text);
  } catch (error) {
    throw refuse((error as Error).message);
  }
  if (typeof table !== 'object' || table === null || Array.isArray(table)) {
    throw refuse('expected an object such as { "21": "hardness" }');
  }
  return new Map(
    Object.entries(table).map(([controller, target]) => {
      if (!/^\d+$/.test(controller) || Number(controller) >= ASSIGNABLE_CONTROLLERS) {
        throw refuse(`"${controller}" is not a controller from 0 to ${ASSIGNABLE_CONTROLLERS - 1}`);
      }
      if (!CONTROLLER_TARGETS.has(target)) {
        throw refuse(`${JSON.stringify(target)} is not one of ${[...CONTROLLER_TARGETS.keys()].join(', ')}`);
      }
      return [Number(controller), target];
    }),
  );
}

export function writeLearntControllers(path: string, assignments: Assignments): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', path);
  }
  writeFileAtomically(path, `${JSON.stringify(Object.fromEntries(assignments), null, 2)}\n`);
}

export function forgetLearntControllers(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw fileError(error, 'remove', path);
  }
}
