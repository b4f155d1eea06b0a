import { BARRIER_PARAMETERS, Barrier } from '../interactions/barrier.js';
import { CONNECTION_PARAMETERS, Connection } from '../interactions/connection.js';
import { HAMMER_PARAMETERS, Hammer } from '../interactions/hammer.js';
import { MASS_PARAMETERS, Mass } from '../resonators/mass.js';
import type { Family } from './part-type.js';

export const CONTACT_FAMILY: Family<'hammer' | 'barrier' | 'connection' | 'mass'> = {
  hammer: { parameters: HAMMER_PARAMETERS, ports: () => 1, build: (setup) => new Hammer(setup) },
  barrier: {
    parameters: BARRIER_PARAMETERS,
    ports: ({ points }) => points,
    build: (setup, part) => new Barrier(setup, part),
  },
  connection: { parameters: CONNECTION_PARAMETERS, ports: () => 1, build: (setup) => new Connection(setup) },
  mass: {
    parameters: MASS_PARAMETERS,
    pitched: () => false,
    build: ({ context, parameters }) => new Mass(context, parameters),
  },
};
