import { PICKUP_PARAMETERS } from '../instrument/pickup.js';
import { DAMPER_PARAMETERS, Damper } from '../interactions/damper.js';
import { PLUCK_PARAMETERS, Pluck } from '../interactions/pluck.js';
import { VIBRATO_PARAMETERS, Vibrato } from '../interactions/vibrato.js';
import { BODY_PARAMETERS, Body } from '../resonators/body.js';
import { modesOfBody } from '../resonators/body-modes.js';
import { ROOM_PARAMETERS } from '../resonators/room.js';
import type { Family } from './part-type.js';

export const CORE_FAMILY: Family<'body' | 'room' | 'pluck' | 'damper' | 'vibrato' | 'pickup'> = {
  body: {
    parameters: BODY_PARAMETERS,
    pitched: () => false,
    build: (setup) => new Body(setup.context, setup.parameters, modesOfBody(setup, setup.name), setup.ear),
  },
  room: { parameters: ROOM_PARAMETERS },
  pluck: { parameters: PLUCK_PARAMETERS, ports: () => 1, build: (setup, { tool }) => new Pluck(setup, tool) },
  damper: { parameters: DAMPER_PARAMETERS, ports: () => 0, build: (setup) => new Damper(setup) },
  vibrato: { parameters: VIBRATO_PARAMETERS, ports: () => 0, build: (setup) => new Vibrato(setup) },
  pickup: { parameters: PICKUP_PARAMETERS },
};
