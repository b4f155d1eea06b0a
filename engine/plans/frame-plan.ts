// Beams in one plane that may bend as far as they like: tines, forks, rings and trusses.
import { z } from 'zod';
import { materialPlan } from './material-plan.js';
import { point, quantity, thickness } from './plan-fields.js';

const MAX_JOINTS = 256;
const MAX_ELEMENTS = 2000;
const LEAST_LENGTH_METRES = 1e-4;

const joint = (description: string): z.ZodInt =>
  z
    .int()
    .min(0)
    .max(MAX_JOINTS - 1)
    .describe(description);
const elementCount = z.int().min(1).max(MAX_ELEMENTS);

const section = z.union(
  [
    z.strictObject({
      widthMetres: quantity(1e-6, 10, 'm', 'Its width, out of the frame’s plane.'),
      thicknessMetres: thickness,
    }),
    z.strictObject({ diameterMetres: quantity(1e-6, 1, 'm', 'The diameter of a round rod.') }),
  ],
  { error: 'must hold "widthMetres" and "thicknessMetres", or else "diameterMetres", each from 1e-6 to 1' },
);

const member = z.strictObject({
  from: joint('The joint at which it starts, counted from 0.'),
  to: joint('The joint at which it ends.'),
  arcDegrees: quantity(-359, 359, '°', 'How far it turns, anticlockwise, as an arc of a circle.').default(0),
  section: section.optional().describe('Its cross-section, if not the frame’s.'),
  endSection: section.optional().describe('The cross-section at its end, to which it tapers evenly.'),
  material: materialPlan.optional().describe('Its material, if not the frame’s. A grain runs along it.'),
  elementCount: elementCount.optional().describe('Its number of elements, if not the frame’s.'),
});

const support = z.strictObject({
  joint: joint('The joint that is held.'),
  holds: z
    .array(z.enum(['x', 'y', 'rotation']))
    .min(1)
    .max(3)
    .default(['x', 'y', 'rotation'])
    .describe('What cannot move: all three for a clamp, x and y for a pin, one of them for a roller.'),
});

const mass = z.strictObject({
  joint: joint('The joint that carries it.'),
  kilograms: quantity(0, 1e6, 'kg', 'Its mass.'),
  kilogramSquareMetres: quantity(0, 1e6, 'kg m²', 'Its moment of inertia about the joint.').default(0),
});

const fields = z.strictObject({
  type: z.literal('frame'),
  jointsMetres: z
    .array(point)
    .min(2)
    .max(MAX_JOINTS)
    .meta({ description: 'Where members end or meet rigidly, as [x, y].', unit: 'm' }),
  members: z
    .array(member)
    .min(1)
    .max(2 * MAX_JOINTS)
    .optional()
    .describe('The beams; left out, a straight one leads from each joint to the next.'),
  section: section.describe('The members’ cross-section.'),
  material: materialPlan,
  supports: z
    .array(support)
    .max(MAX_JOINTS)
    .prefault([{ joint: 0 }])
    .describe('Where it is held; left out, the first joint is clamped.'),
  masses: z.array(mass).max(MAX_JOINTS).default([]).describe('Weights fixed to joints.'),
  elementCount: elementCount.default(20).describe('Straight elements in each member.'),
  shearFactor: quantity(0.1, 1, '', 'Timoshenko’s k: the share of a section that resists shear.').default(
    5 / 6,
  ),
});

export type FramePlan = z.output<typeof fields>;
export type MemberPlan = z.output<typeof member>;
export type SectionPlan = z.output<typeof section>;

export function membersOf({ members, jointsMetres }: FramePlan): MemberPlan[] {
  return members ?? jointsMetres.slice(1).map((_, from) => ({ from, to: from + 1, arcDegrees: 0 }));
}

export const framePlan = fields
  .superRefine((plan, context) => {
    const refuse = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    const { jointsMetres } = plan;
    const exists = (index: number, path: (string | number)[]): boolean => {
      const last = jointsMetres.length - 1;
      if (index > last) refuse(path, `is ${index}, but the joints are counted from 0 to ${last}`);
      return index <= last;
    };
    const members = membersOf(plan);
    members.forEach(({ from, to, section = plan.section, endSection = section }, at) => {
      if (!exists(from, ['members', at, 'from']) || !exists(to, ['members', at, 'to'])) return;
      const [start, end] = [jointsMetres[from], jointsMetres[to]];
      if (Math.hypot(end[0] - start[0], end[1] - start[1]) < LEAST_LENGTH_METRES) {
        const path = plan.members ? ['members', at] : ['jointsMetres'];
        refuse(path, `joins joints ${from} and ${to}, which must be at least ${LEAST_LENGTH_METRES} m apart`);
      }
      if ('diameterMetres' in section !== 'diameterMetres' in endSection) {
        refuse(
          ['members', at, 'endSection'],
          'must be of the same kind as the section, round or rectangular',
        );
      }
    });
    for (const list of ['supports', 'masses'] as const) {
      for (const [at, entry] of plan[list].entries()) exists(entry.joint, [list, at, 'joint']);
    }
    const unused = jointsMetres.findIndex(
      (_, at) => !members.some(({ from, to }) => from === at || to === at),
    );
    if (unused >= 0) refuse(['jointsMetres', unused], 'is the end of no member');
    const total = members.reduce((sum, { elementCount = plan.elementCount }) => sum + elementCount, 0);
    if (total > MAX_ELEMENTS) {
      refuse(['elementCount'], `gives ${total} elements in all, but ${MAX_ELEMENTS} is the most`);
    }
  })
  .describe('Beams joined in one plane, exact at any deflection (Reissner’s kinematics).');
