import { CONTROL_COUNT, Control } from '../voices/voice.js';
import { MACRO_SLOTS } from './macros.js';

// What a preset can map to a parameter: a voice's controls, then a draw for each note, then the macros.
export const RANDOM_SOURCE = CONTROL_COUNT;
export const FIRST_MACRO_SOURCE = RANDOM_SOURCE + 1;
export const SOURCE_COUNT = FIRST_MACRO_SOURCE + MACRO_SLOTS.length;

export const NAMED_SOURCES = {
  velocity: Control.velocity,
  releaseVelocity: Control.releaseVelocity,
  aftertouch: Control.pressure,
  modWheel: 1,
  breath: 2,
  expression: 11,
  sustainPedal: 64,
  softPedal: 67,
  timbre: 74,
  random: RANDOM_SOURCE,
} as const;

/** Controllers from 120 up are channel mode messages. */
const LAST_CONTROLLER = 119;

/** The slot for one of `NAMED_SOURCES` or for `cc0` to `cc119`. */
export function sourceSlot(name: string): number | undefined {
  if (Object.hasOwn(NAMED_SOURCES, name)) return NAMED_SOURCES[name as keyof typeof NAMED_SOURCES];
  const controller = Number(/^cc(\d{1,3})$/.exec(name)?.[1]);
  return controller <= LAST_CONTROLLER ? controller : undefined;
}
