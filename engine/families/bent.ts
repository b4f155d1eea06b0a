import { BENT_PARAMETERS, Bent } from '../resonators/bent/bent.js';
import type { Family } from './part-type.js';

export const BENT_FAMILY: Family<'bent'> = {
  bent: {
    parameters: BENT_PARAMETERS,
    pitched: (part) => part.pitchHertz === undefined,
    build: (setup, part) => new Bent(setup, part),
  },
};
