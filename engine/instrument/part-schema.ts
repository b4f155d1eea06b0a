import { z } from 'zod';
import { BENT_SCHEMAS } from '../families/bent-schema.js';
import { BOARD_SCHEMAS } from '../families/board-schema.js';
import { CONTACT_SCHEMAS } from '../families/contacts-schema.js';
import { CORE_SCHEMAS } from '../families/core-schema.js';
import { GRID_SCHEMAS } from '../families/grids-schema.js';
import { NONLINEAR_SCHEMAS } from '../families/nonlinear-schema.js';
import { PIANO_SCHEMAS } from '../families/piano-schema.js';
import { STRING_SCHEMAS } from '../families/strings-schema.js';
import { SURFACE_SCHEMAS } from '../families/surfaces-schema.js';

export const partSchema = z.discriminatedUnion('type', [
  ...STRING_SCHEMAS,
  ...CORE_SCHEMAS,
  ...CONTACT_SCHEMAS,
  ...GRID_SCHEMAS,
  ...SURFACE_SCHEMAS,
  ...PIANO_SCHEMAS,
  ...BOARD_SCHEMAS,
  ...BENT_SCHEMAS,
  ...NONLINEAR_SCHEMAS,
]);

export type PartDescription = z.output<typeof partSchema>;
export type PartOf<Type extends PartDescription['type']> = Extract<PartDescription, { type: Type }>;
