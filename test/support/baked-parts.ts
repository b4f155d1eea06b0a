// Baked fields cannot be drawn at random, so random presets borrow those of the factory's parts.
import { factoryPreset } from './playing.js';

const BAKED_FIELDS = ['structure', 'reduction', 'bending', 'modes'];
const SOURCES = ['gong', 'opera-gong', 'thunder-sheet', 'kalimba', 'frame-drum', 'musical-saw'];

/** Each with its `type`. */
export const BAKED_PARTS: Record<string, unknown>[] = SOURCES.flatMap((name) =>
  Object.values(factoryPreset(name).parts)
    .filter((part) => 'structure' in part)
    .map((part) =>
      Object.fromEntries(Object.entries(part).filter(([field]) => ['type', ...BAKED_FIELDS].includes(field))),
    ),
);

/** What a baked part must leave out: results drawn at random, and fields that its structure sets. */
export const NOT_DRAWN = Object.fromEntries(
  [...BAKED_FIELDS, 'diameterMetres', 'kilogramsPerSquareMetre'].map((field) => [field, undefined]),
);
