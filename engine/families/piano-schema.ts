import { z } from 'zod';
import { ACTION_PARAMETERS } from '../interactions/action.js';
import { OPEN_STRINGS_PARAMETERS } from '../resonators/unison/open-strings.js';
import { UNISON_PARAMETERS } from '../resonators/unison/parameters.js';
import { hertz, on, parameterFields } from './schema-fields.js';

const unison = z
  .strictObject({
    type: z.literal('unison'),
    shared: z.literal(false).default(false).describe('Every voice has its own.'),
    bridge: z.string().optional().describe('The soundboard or body whose yielding joins the strings.'),
    maxModes: z
      .int()
      .min(32)
      .max(2048)
      .default(512)
      .describe('The most modes of a key: two for each partial of each string. Sets the cost.'),
    maxHertz: hertz
      .default(14000)
      .meta({ description: 'No partial but the first lies above this.', unit: 'Hz' }),
    seed: z.int().min(0).max(1e6).default(1).describe('Picks one tuning of the unisons.'),
    ...parameterFields(UNISON_PARAMETERS),
  })
  .describe('The one to three strings of a key, joined by the bridge, with their longitudinal motion.');

const openStrings = z
  .strictObject({
    type: z.literal('openStrings'),
    shared: z.literal(true).default(true).describe('There is one for the whole instrument.'),
    strings: z.string().describe('The unison whose keys it stands for.'),
    maxPartials: z.int().min(1).max(64).default(16).describe('The most partials of each key; sets the cost.'),
    maxHertz: hertz.default(5000).meta({ description: 'No partial lies above this.', unit: 'Hz' }),
    ...parameterFields(OPEN_STRINGS_PARAMETERS),
  })
  .describe('The strings of all the keys, which answer the bridge while their dampers are up.');

const action = z
  .strictObject({ type: z.literal('action'), on, ...parameterFields(ACTION_PARAMETERS) })
  .describe('A piano’s hammer: a turning shank, hysteretic felt, an escapement and the knock of the key.');

export const PIANO_SCHEMAS = [unison, openStrings, action] as const;
