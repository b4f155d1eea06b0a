import { z } from 'zod';
import type { KeyCurve, ParameterSpec, ParameterSpecs } from './parameter-spec.js';
import { PART_PARAMETERS } from './part-parameters.js';

type ParameterField = z.ZodDefault<z.ZodType<number | KeyCurve, number | KeyCurve>>;

function notEmpty(points: Record<string, number>): boolean {
  return Object.keys(points).length > 0;
}

function parameterField({ min, max, unit, help, default: initial }: ParameterSpec): ParameterField {
  const value = z.number().min(min).max(max);
  const key = z.string().regex(/^(\d|[1-9]\d|1[01]\d|12[0-7])$/, 'must be a MIDI key from 0 to 127');
  const byKey = z.record(key, value).refine(notEmpty, 'needs at least one key');
  return z
    .union([value, z.strictObject({ byKey })])
    .default(initial)
    .meta({ description: help, unit });
}

function parameterFields<Specs extends ParameterSpecs>(specs: Specs): Record<keyof Specs, ParameterField> {
  const fields = Object.entries(specs).map(([name, spec]) => [name, parameterField(spec)]);
  return Object.fromEntries(fields);
}

const on = z.string().describe('The resonator that it acts on.');
const hertz = z.number().min(10).max(24000);
const dampingRatio = z.number().min(0.0001).max(0.5);

function shared(initial: boolean): z.ZodDefault<z.ZodBoolean> {
  return z.boolean().default(initial).describe('One for the whole instrument, not one for each voice.');
}

const string = z
  .strictObject({
    type: z.literal('string'),
    shared: shared(false),
    pitchHertz: hertz.optional().meta({ description: 'A fixed pitch in place of the key’s.', unit: 'Hz' }),
    tensionNewtons: z
      .number()
      .min(0.1)
      .max(10000)
      .optional()
      .meta({ description: 'A fixed tension, from which the pitch follows.', unit: 'N' }),
    polarisations: z.int().min(1).max(2).default(2).describe('Planes of vibration. A bow needs only one.'),
    maxPartials: z
      .int()
      .min(1)
      .max(1024)
      .default(96)
      .describe('The most modes in each plane; sets the cost.'),
    maxHertz: hertz.default(16000).meta({ description: 'No mode lies above this.', unit: 'Hz' }),
    bridge: z.string().optional().describe('The body whose resonances draw energy from the string.'),
    ...parameterFields(PART_PARAMETERS.string),
  })
  .describe('A stiff string, as a sum of modes.');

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

const body = z
  .strictObject({
    type: z.literal('body'),
    shared: shared(true),
    modes: z.array(bodyMode).max(1024).default([]).describe('The low modes, one by one.'),
    denseModes: denseModes.prefault({}).describe('The modes above those, drawn at random.'),
    response: z
      .array(z.tuple([hertz, z.number().min(-100).max(40)]))
      .min(1)
      .max(64)
      .default([[1000, 0]])
      .describe('The mean strength of the radiated sound, as [hertz, decibels] pairs in rising order.'),
    ...parameterFields(PART_PARAMETERS.body),
  })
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
    ...parameterFields(PART_PARAMETERS.room),
  })
  .describe('A room around the whole output. `--dry` leaves it out.');

const pluck = z
  .strictObject({
    type: z.literal('pluck'),
    on,
    tool: z.enum(['finger', 'plectrum']).default('finger').describe('A finger rolls off; a plectrum snaps.'),
    ...parameterFields(PART_PARAMETERS.pluck),
  })
  .describe('Draws a resonator aside and lets it go.');

const hammer = z
  .strictObject({ type: z.literal('hammer'), on, ...parameterFields(PART_PARAMETERS.hammer) })
  .describe('A free mass with a felt tip.');

const bow = z
  .strictObject({ type: z.literal('bow'), on, ...parameterFields(PART_PARAMETERS.bow) })
  .describe('Rosined hair, drawn for as long as a key or pedal holds the note.');

const damper = z
  .strictObject({ type: z.literal('damper'), on, ...parameterFields(PART_PARAMETERS.damper) })
  .describe('Stops a resonator when neither key nor pedal holds the note.');

const vibrato = z
  .strictObject({ type: z.literal('vibrato'), on, ...parameterFields(PART_PARAMETERS.vibrato) })
  .describe('The player’s hand, rocking the pitch.');

const pickup = z
  .strictObject({
    type: z.literal('pickup'),
    from: z.string().describe('The resonator that it hears.'),
    to: z.string().optional().describe('The shared resonator that it drives. Without one, the output.'),
    ...parameterFields(PART_PARAMETERS.pickup),
  })
  .describe('Carries a string’s bridge force, or a body’s sound, onwards.');

export const partSchema = z.discriminatedUnion('type', [
  string,
  body,
  room,
  pluck,
  hammer,
  bow,
  damper,
  vibrato,
  pickup,
]);

export type PartDescription = z.output<typeof partSchema>;
export type PartOf<Type extends PartDescription['type']> = Extract<PartDescription, { type: Type }>;
