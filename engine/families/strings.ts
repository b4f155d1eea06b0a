import { BOW_PARAMETERS, Bow } from '../interactions/bow.js';
import { conductanceOfBody } from '../resonators/body-modes.js';
import { STRING_PARAMETERS, StiffString } from '../resonators/string.js';
import type { Family } from './part-type.js';

export const STRING_FAMILY: Family<'string' | 'bow'> = {
  string: {
    parameters: STRING_PARAMETERS,
    pitched: ({ pitchHertz, tensionNewtons }) => pitchHertz === undefined && tensionNewtons === undefined,
    build: (setup, part) =>
      new StiffString(
        setup.context,
        setup.parameters,
        setup.note,
        part,
        conductanceOfBody(setup, part.bridge),
      ),
  },
  bow: {
    parameters: BOW_PARAMETERS,
    ports: ({ points }) => points,
    build: (setup, { points }) => new Bow(setup, points),
  },
};
