import { HAMMER_PARAMETERS, Hammer } from '../interactions/hammer.js';
import type { Family } from './part-type.js';

export const CONTACT_FAMILY: Family<'hammer'> = {
  hammer: { parameters: HAMMER_PARAMETERS, ports: () => 1, build: (setup) => new Hammer(setup) },
};
