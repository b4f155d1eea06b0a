import { BOW_PARAMETERS } from '../interactions/bow.js';
import { DAMPER_PARAMETERS } from '../interactions/damper.js';
import { HAMMER_PARAMETERS } from '../interactions/hammer.js';
import { PLUCK_PARAMETERS } from '../interactions/pluck.js';
import { VIBRATO_PARAMETERS } from '../interactions/vibrato.js';
import { BODY_PARAMETERS } from '../resonators/body.js';
import { ROOM_PARAMETERS } from '../resonators/room.js';
import { STRING_PARAMETERS } from '../resonators/string.js';
import { PICKUP_PARAMETERS } from './pickup.js';

/** The parameters of each type of part. */
export const PART_PARAMETERS = {
  string: STRING_PARAMETERS,
  body: BODY_PARAMETERS,
  room: ROOM_PARAMETERS,
  pluck: PLUCK_PARAMETERS,
  hammer: HAMMER_PARAMETERS,
  bow: BOW_PARAMETERS,
  damper: DAMPER_PARAMETERS,
  vibrato: VIBRATO_PARAMETERS,
  pickup: PICKUP_PARAMETERS,
} as const;
