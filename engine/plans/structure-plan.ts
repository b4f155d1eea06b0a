// What a structure is made of. Only analysis and baking read these values; the engine plays the modes.
import { z } from 'zod';
import { framePlan } from './frame-plan.js';
import { beamPlan, stringPlan } from './line-plan.js';
import { membranePlan } from './membrane-plan.js';
import { platePlan } from './plate-plan.js';
import { shellPlan } from './shell-plan.js';

export const structurePlan = z
  .discriminatedUnion('type', [stringPlan, beamPlan, platePlan, framePlan, shellPlan, membranePlan])
  .describe('A shape and a material.');

export type StructurePlan = z.output<typeof structurePlan>;
