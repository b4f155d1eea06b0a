import { SOUNDBOARD_PARAMETERS, Soundboard } from '../resonators/soundboard.js';
import { drivenModes } from '../resonators/soundboard-modes.js';
import { compassOf } from '../resonators/soundboard-shapes.js';
import type { Family } from './part-type.js';

export const BOARD_FAMILY: Family<'soundboard'> = {
  soundboard: {
    parameters: SOUNDBOARD_PARAMETERS,
    pitched: () => false,
    build: (setup, part) =>
      new Soundboard(
        setup.context,
        setup.parameters,
        drivenModes(setup, setup.name, setup.ear),
        compassOf(part),
      ),
  },
};
