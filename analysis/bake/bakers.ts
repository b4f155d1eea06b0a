import type { Baker } from './baker.js';
import { boardBaker } from './board-baker.js';
import { membraneBaker } from './membrane-baker.js';
import { nonlinearBaker } from './nonlinear-baker.js';

/** By the type of part. */
export const BAKERS: ReadonlyMap<unknown, Baker> = new Map([
  ['nonlinear', nonlinearBaker],
  ['membrane', membraneBaker],
  ['soundboard', boardBaker],
]);
