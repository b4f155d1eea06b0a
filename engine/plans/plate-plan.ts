import { z } from 'zod';
import { materialPlan } from './material-plan.js';
import { outlinePlan } from './outline-plan.js';
import { edge, inPlane, quantity, thickness } from './plan-fields.js';
import { risePlan } from './rise-plan.js';

function bySide<Value extends z.ZodEnum>(value: Value) {
  return z.union(
    [
      value,
      z.strictObject({ left: value, right: value, bottom: value, top: value }),
      z.array(value).min(3).max(256),
    ],
    {
      error:
        `must be one of ${value.options.join(', ')}; or give one each for "left", "right", "bottom" and ` +
        '"top" of a rectangle; or list one for each side of a polygon',
    },
  );
}

const degrees = z.number().min(-180).max(180);

const hole = z.strictObject({
  outline: outlinePlan,
  edge: edge.default('free').describe('How its rim is held.'),
  inPlane: inPlane.default('immovable').describe('Whether a held rim can move in the plane.'),
});

const fields = z.strictObject({
  type: z.literal('plate'),
  outline: outlinePlan,
  holes: z.array(hole).max(64).default([]).describe('Openings inside the outline.'),
  thicknessMetres: thickness,
  material: materialPlan,
  plyDegrees: z
    .array(degrees)
    .min(1)
    .max(64)
    .refine((plies) => plies.every((ply, at) => (ply - plies[plies.length - 1 - at]) % 180 === 0), {
      error: 'must read the same from both faces',
    })
    .default([0])
    .meta({
      description: 'The grain of each of its equally thick plies, from x towards y. Solid wood has one.',
      unit: '°',
    }),
  edges: bySide(edge).default('clamped').describe('How the rim is held: all alike, or side by side.'),
  inPlane: bySide(inPlane)
    .default('immovable')
    .describe('Whether clamped and supported sides can move in the plane.'),
  rise: z.array(risePlan).max(64).default([]).describe('Shallow shapes, whose heights add up.'),
  method: z
    .enum(['polynomials', 'triangles'])
    .optional()
    .describe('Left out, it is polynomials for a smooth rectangle without holes, and otherwise triangles.'),
  bendingTerms: z
    .int()
    .min(1)
    .max(16)
    .optional()
    .describe('Polynomials each way for the deflection, besides those of the edges; 10 if left out.'),
  inPlaneTerms: z
    .int()
    .min(0)
    .max(20)
    .optional()
    .describe('Likewise for motion in the plane; 4 more than "bendingTerms" if left out.'),
  elementMetres: quantity(
    1e-5,
    100,
    'm',
    'The side of a triangle; left out, one that gives about 1000 nodes.',
  ).optional(),
});

export const platePlan = fields
  .superRefine((plan, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    const { outline } = plan;
    for (const field of ['edges', 'inPlane'] as const) {
      const sides = plan[field];
      if (Array.isArray(sides)) {
        if (outline.shape !== 'polygon') refuse(field, 'can be a list only for a polygon');
        else if (sides.length !== outline.cornersMetres.length) {
          refuse(field, `must list ${outline.cornersMetres.length} sides, one from each corner to the next`);
        }
      } else if (typeof sides === 'object' && outline.shape !== 'rectangle') {
        refuse(field, 'can name its sides only for a rectangle');
      }
    }
    const terms = (['bendingTerms', 'inPlaneTerms'] as const).find((field) => plan[field] !== undefined);
    const polynomial = plan.method === 'polynomials' ? 'method' : terms;
    if (polynomial === undefined) return;
    if (outline.shape !== 'rectangle' || plan.holes.length > 0) {
      refuse(polynomial, 'asks for polynomials, which need a rectangle without holes');
    } else if (plan.method === 'triangles' || plan.elementMetres !== undefined) {
      refuse(polynomial, 'asks for polynomials, while "method" or "elementMetres" asks for triangles');
    }
  })
  .describe('A thin plate or shallow shell that stretches as it bends (von Kármán).');

export type PlatePlan = z.output<typeof platePlan>;
