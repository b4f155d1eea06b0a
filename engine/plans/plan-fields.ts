import { z } from 'zod';

export function quantity(min: number, max: number, unit: string, description: string): z.ZodNumber {
  return z.number().min(min).max(max).meta({ description, unit });
}

/** A length, width or radius. */
export function extent(description: string): z.ZodNumber {
  return quantity(0.001, 100, 'm', description);
}

const coordinate = z.number().min(-100).max(100);
export const point = z.tuple([coordinate, coordinate]);
export const centre = point.default([0, 0]).meta({ description: 'Its middle, as [x, y].', unit: 'm' });
export const thickness = quantity(1e-6, 1, 'm', 'Its thickness.');

/** "symmetry" is a mirror line, for stating half or a quarter of a structure. */
export const edge = z.enum(['clamped', 'supported', 'free', 'symmetry']);
export const inPlane = z.enum(['immovable', 'sliding']);

export type EdgePlan = z.output<typeof edge>;
export type InPlanePlan = z.output<typeof inPlane>;
