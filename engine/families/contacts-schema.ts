import { z } from 'zod';
import { BARRIER_PARAMETERS } from '../interactions/barrier.js';
import { CONNECTION_PARAMETERS } from '../interactions/connection.js';
import { HAMMER_PARAMETERS } from '../interactions/hammer.js';
import { MAX_PORTS } from '../kernels/layout.js';
import { MASS_PARAMETERS } from '../resonators/mass.js';
import { on, parameterFields, shared } from './schema-fields.js';

const against = z.string().optional().describe('The resonator on its other side. Without one, the ground.');

const hammer = z
  .strictObject({ type: z.literal('hammer'), on, ...parameterFields(HAMMER_PARAMETERS) })
  .describe('A free mass with a felt tip.');

const barrier = z
  .strictObject({
    type: z.literal('barrier'),
    on,
    against,
    points: z.int().min(1).max(MAX_PORTS).default(12).describe('Where it can be touched; sets the cost.'),
    spacing: z
      .enum(['even', 'frets'])
      .default('even')
      .describe('Points lie equal distances apart, or equal musical intervals.'),
    side: z
      .enum(['below', 'above'])
      .default('below')
      .describe('Plucks and hammers push towards a barrier that lies below.'),
    profile: z
      .array(z.number().min(0).max(0.1))
      .max(MAX_PORTS)
      .optional()
      .meta({ description: 'Clearance to add at each point, for any other shape.', unit: 'm' }),
    ...parameterFields(BARRIER_PARAMETERS),
  })
  .refine(({ profile, points }) => profile === undefined || profile.length === points, {
    path: ['profile'],
    error: 'needs as many numbers as there are "points"',
  })
  .describe('Something to buzz against: a curved bridge, frets, a board, or another resonator.');

const connection = z
  .strictObject({ type: z.literal('connection'), on, against, ...parameterFields(CONNECTION_PARAMETERS) })
  .describe('A spring that pushes and pulls, and may stiffen as it stretches.');

const mass = z
  .strictObject({ type: z.literal('mass'), shared: shared(false), ...parameterFields(MASS_PARAMETERS) })
  .describe('A small rigid piece on a spring, such as a loose bridge.');

export const CONTACT_SCHEMAS = [hammer, barrier, connection, mass] as const;
