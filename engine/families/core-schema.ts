import { z } from 'zod';
import { PICKUP_PARAMETERS } from '../instrument/pickup.js';
import { DAMPER_PARAMETERS } from '../interactions/damper.js';
import { PLUCK_PARAMETERS } from '../interactions/pluck.js';
import { VIBRATO_PARAMETERS } from '../interactions/vibrato.js';
import { BODY_PARAMETERS } from '../resonators/body.js';
import { ROOM_PARAMETERS } from '../resonators/room.js';
import { dampingRatio, hertz, on, parameterFields, shared } from './schema-fields.js';

const bodyMode = z.strictObject({
  hertz: hertz.meta({ description: 'Its frequency.', unit: 'Hz' }),
  dampingRatio: dampingRatio.default(0.015).describe('Its share of critical damping.'),
  kilograms: z
    .number()
    .min(0.001)
    .max(1000)
    .default(0.5)
    .meta({ description: 'Its mass at the bridge; a light mode drains the string.', unit: 'kg' }),
  radiation: z.number().min(-10).max(10).default(1).describe('Its strength and sign against `response`.'),
});

const denseModes = z.strictObject({
  count: z.int().min(0).max(4096).default(200).describe('How many.'),
  fromHertz: hertz.default(500).meta({ description: 'Where they start.', unit: 'Hz' }),
  toHertz: hertz.default(14000).meta({ description: 'Where they end.', unit: 'Hz' }),
  dampingRatio: dampingRatio.default(0.015).describe('Their mean share of critical damping.'),
  mobility: z
    .number()
    .min(0.00001)
    .max(1)
    .default(0.01)
    .meta({ description: 'The mean velocity of the bridge for a unit force.', unit: 'm/s/N' }),
  irregularity: z.number().min(0).max(1).default(0.6).describe('How far single modes stray from `response`.'),
  stereoWidth: z.number().min(0).max(1).default(0.5).describe('How differently the two ears hear them.'),
  seed: z.int().min(0).max(1e6).default(1).describe('Picks one instrument of this make.'),
});

export const response = z
  .array(z.tuple([hertz, z.number().min(-100).max(40)]))
  .min(1)
  .max(64)
  .refine(
    (pairs) => pairs.every(([at], index) => index === 0 || at > pairs[index - 1][0]),
    'must rise in frequency',
  )
  .default([[1000, 0]])
  .describe('The mean strength of the radiated sound, as [hertz, decibels] pairs in rising order.');

const body = z
  .strictObject({
    type: z.literal('body'),
    shared: shared(true),
    modes: z.array(bodyMode).max(1024).default([]).describe('The low modes, one by one.'),
    denseModes: denseModes.prefault({}).describe('The modes above those, drawn at random.'),
    response,
    ...parameterFields(BODY_PARAMETERS),
  })
  .refine(({ denseModes }) => denseModes.fromHertz < denseModes.toHertz, {
    path: ['denseModes'],
    error: 'needs "fromHertz" below "toHertz"',
  })
  .refine(({ denseModes, modes }) => denseModes.count + modes.length > 0, 'needs at least one mode')
  .describe('A wooden body that turns the force at its bridge into sound.');

const room = z
  .strictObject({
    type: z.literal('room'),
    sizeMetres: z
      .number()
      .min(2)
      .max(40)
      .default(8)
      .meta({ description: 'The mean path between reflections.', unit: 'm' }),
    ...parameterFields(ROOM_PARAMETERS),
  })
  .refine(
    ({ lengthMetres, widthMetres, heightMetres, absorption }) =>
      ![lengthMetres, widthMetres, heightMetres].includes(0) ||
      [lengthMetres, widthMetres, heightMetres, absorption].every((value) => value === 0),
    'needs all of "lengthMetres", "widthMetres" and "heightMetres" for its modes and its "absorption"',
  )
  .describe('A room around the whole output. `--dry` leaves it out.');

const pluck = z
  .strictObject({
    type: z.literal('pluck'),
    on,
    tool: z.enum(['finger', 'plectrum']).default('finger').describe('A finger rolls off; a plectrum snaps.'),
    ...parameterFields(PLUCK_PARAMETERS),
  })
  .describe('Draws a resonator aside and lets it go.');

const damper = z
  .strictObject({ type: z.literal('damper'), on, ...parameterFields(DAMPER_PARAMETERS) })
  .describe('Stops a resonator when neither key nor pedal holds the note.');

const vibrato = z
  .strictObject({ type: z.literal('vibrato'), on, ...parameterFields(VIBRATO_PARAMETERS) })
  .describe('The player’s hand, rocking the pitch.');

const pickup = z
  .strictObject({
    type: z.literal('pickup'),
    from: z.string().describe('The resonator that it hears.'),
    to: z.string().optional().describe('The shared resonator that it drives. Without one, the output.'),
    ...parameterFields(PICKUP_PARAMETERS),
  })
  .describe('Carries a string’s bridge force, or a body’s sound, onwards.');

export const CORE_SCHEMAS = [body, room, pluck, damper, vibrato, pickup] as const;
