import { GRID_STRING_PARAMETERS, GridString } from '../resonators/grid/grid-string.js';
import { GRID_SURFACE_PARAMETERS, GridSurface } from '../resonators/grid/grid-surface.js';
import type { Family } from './part-type.js';

export const GRID_FAMILY: Family<'gridString' | 'gridSurface'> = {
  gridString: {
    parameters: GRID_STRING_PARAMETERS,
    pitched: ({ pitchHertz }) => pitchHertz === undefined,
    build: (setup, part) => new GridString(setup, part),
  },
  gridSurface: {
    parameters: GRID_SURFACE_PARAMETERS,
    pitched: ({ pitchHertz }) => pitchHertz === undefined,
    build: (setup, part) => new GridSurface(setup, part),
  },
};
