import { z } from 'zod';
import { HAMMER_PARAMETERS } from '../interactions/hammer.js';
import { on, parameterFields } from './schema-fields.js';

const hammer = z
  .strictObject({ type: z.literal('hammer'), on, ...parameterFields(HAMMER_PARAMETERS) })
  .describe('A free mass with a felt tip.');

export const CONTACT_SCHEMAS = [hammer] as const;
