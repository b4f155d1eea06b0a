import { NONLINEAR_PARAMETERS, NonlinearResonator } from '../resonators/nonlinear/nonlinear-resonator.js';
import type { Family } from './part-type.js';

export const NONLINEAR_FAMILY: Family<'nonlinear'> = {
  nonlinear: {
    parameters: NONLINEAR_PARAMETERS,
    pitched: (part) => part.pitchHertz === undefined && part.naturalKey === undefined,
    build: (setup, part) => new NonlinearResonator(setup, part),
  },
};
