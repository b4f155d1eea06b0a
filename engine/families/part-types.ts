import type { PartDescription } from '../instrument/part-schema.js';
import { BENT_FAMILY } from './bent.js';
import { BOARD_FAMILY } from './board.js';
import { CONTACT_FAMILY } from './contacts.js';
import { CORE_FAMILY } from './core.js';
import { GRID_FAMILY } from './grids.js';
import { NONLINEAR_FAMILY } from './nonlinear.js';
import type { Family, InteractionType, ResonatorType } from './part-type.js';
import { PIANO_FAMILY } from './piano.js';
import { STRING_FAMILY } from './strings.js';
import { SURFACE_FAMILY } from './surfaces.js';

export const PART_TYPES: Family<PartDescription['type']> = {
  ...CORE_FAMILY,
  ...STRING_FAMILY,
  ...CONTACT_FAMILY,
  ...GRID_FAMILY,
  ...SURFACE_FAMILY,
  ...PIANO_FAMILY,
  ...BOARD_FAMILY,
  ...BENT_FAMILY,
  ...NONLINEAR_FAMILY,
};

export function resonatorType<Part extends PartDescription & { shared: boolean }>(
  part: Part,
): ResonatorType<Part> {
  return PART_TYPES[part.type] as ResonatorType<Part>;
}

export function interactionType<Part extends PartDescription & { on: string }>(
  part: Part,
): InteractionType<Part> {
  return PART_TYPES[part.type] as InteractionType<Part>;
}
