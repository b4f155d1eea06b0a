import { z } from 'zod';
import type { KeyCurve, ParameterSpec, ParameterSpecs } from '../instrument/parameter-spec.js';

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

export function parameterFields<Specs extends ParameterSpecs>(
  specs: Specs,
): Record<keyof Specs, ParameterField> {
  const fields = Object.entries(specs).map(([name, spec]) => [name, parameterField(spec)]);
  return Object.fromEntries(fields);
}

export const on = z.string().describe('The resonator that it acts on.');
export const hertz = z.number().min(10).max(24000);
export const dampingRatio = z.number().min(0.0001).max(0.5);

export function shared(initial: boolean): z.ZodDefault<z.ZodBoolean> {
  return z.boolean().default(initial).describe('One for the whole instrument, not one for each voice.');
}
