import { ACTION_PARAMETERS, Action } from '../interactions/action.js';
import { OPEN_STRINGS_PARAMETERS, OpenStrings } from '../resonators/unison/open-strings.js';
import { UNISON_PARAMETERS } from '../resonators/unison/parameters.js';
import { Unison } from '../resonators/unison/unison.js';
import type { Family } from './part-type.js';

export const PIANO_FAMILY: Family<'unison' | 'openStrings' | 'action'> = {
  unison: {
    parameters: UNISON_PARAMETERS,
    pitched: () => true,
    build: (setup, part) => new Unison(setup, part),
  },
  openStrings: {
    parameters: OPEN_STRINGS_PARAMETERS,
    pitched: () => false,
    build: (setup, part) => new OpenStrings(setup, part),
  },
  action: { parameters: ACTION_PARAMETERS, ports: () => 1, build: (setup) => new Action(setup) },
};
