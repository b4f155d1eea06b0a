import type { StoredHead } from '../../engine/families/surfaces-head-schema.js';
import type { Baker } from './baker.js';
import { bentBaker } from './bent-baker.js';
import { boardBaker } from './board-baker.js';
import { membraneBaker } from './membrane-baker.js';
import { membraneStarter } from './membrane-starter.js';
import { nonlinearBaker } from './nonlinear-baker.js';

/** By the type of part. */
export const BAKERS: ReadonlyMap<unknown, Baker> = new Map<unknown, Baker>([
  ['nonlinear', nonlinearBaker],
  [
    'membrane',
    {
      ...membraneBaker,
      starter: { structures: ['membrane'], voice: (stored) => membraneStarter(stored as StoredHead) },
    },
  ],
  ['bent', bentBaker],
  ['soundboard', boardBaker],
]);
