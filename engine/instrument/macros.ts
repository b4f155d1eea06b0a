/** The macros, in their permanent order. A slot means the same kind of thing in every preset. */
export const MACRO_SLOTS = [
  'hardness',
  'decay',
  'position',
  'stiffness',
  'body',
  'tension',
  'vibrato',
  'room',
] as const;

export type MacroSlot = (typeof MACRO_SLOTS)[number];

/** MIDI leaves controllers 102 to 119 undefined; the first eight set the macros. */
export const FIRST_MACRO_CONTROLLER = 102;

/** A macro at rest leaves the preset as it was written. */
export const MACRO_AT_REST = 0.5;
