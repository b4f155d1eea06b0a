import { INPUT_PARAMETERS } from '../instrument/input-feed.js';
import { BAR_PARAMETERS, Bar } from '../resonators/bar.js';
import { MEMBRANE_PARAMETERS, Membrane } from '../resonators/membrane.js';
import { PLATE_PARAMETERS, Plate } from '../resonators/plate.js';
import { STRING_SET_PARAMETERS, StringSet } from '../resonators/string-set.js';
import type { Family } from './part-type.js';

export const SURFACE_FAMILY: Family<'plate' | 'membrane' | 'bar' | 'stringSet' | 'input'> = {
  plate: {
    parameters: PLATE_PARAMETERS,
    pitched: (part) => part.pitchHertz === undefined && part.youngsGigapascals === undefined,
    build: (setup, part) => new Plate(setup, part),
  },
  membrane: {
    parameters: MEMBRANE_PARAMETERS,
    pitched: (part) =>
      (part.pitchHertz ?? part.tensionNewtonsPerMetre ?? part.structure?.tensionNewtonsPerMetre) ===
      undefined,
    build: (setup, part) => new Membrane(setup, part),
  },
  bar: {
    parameters: BAR_PARAMETERS,
    pitched: (part) => part.pitchHertz === undefined && part.youngsGigapascals === undefined,
    build: (setup, part) => new Bar(setup, part),
  },
  stringSet: {
    parameters: STRING_SET_PARAMETERS,
    pitched: (part) => part.pitchHertz === undefined,
    build: (setup, part) => new StringSet(setup, part),
  },
  input: { parameters: INPUT_PARAMETERS },
};
