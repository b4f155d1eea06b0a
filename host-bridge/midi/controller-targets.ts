import { FIRST_MACRO_CONTROLLER, MACRO_SLOTS } from '../../engine/instrument/macros.js';
import { Controller } from '../../engine/voices/controllers.js';

/** What a knob or pedal can be given to, and the controller that the engine knows it by. */
export const CONTROLLER_TARGETS: ReadonlyMap<string, number> = new Map([
  ...MACRO_SLOTS.map((name, slot): [string, number] => [name, FIRST_MACRO_CONTROLLER + slot]),
  ['modulation', Controller.modulation],
  ['breath', Controller.breath],
  ['glide', Controller.portamentoTime],
  ['volume', Controller.volume],
  ['pan', Controller.pan],
  ['expression', Controller.expression],
  ['sustain', Controller.sustain],
  ['sostenuto', Controller.sostenuto],
  ['soft', Controller.soft],
  ['timbre', Controller.timbre],
]);

/** Controllers from this number up are channel mode messages, not knobs. */
export const ASSIGNABLE_CONTROLLERS: number = Controller.allSoundOff;

/** A keyboard's controller number, and the name of the target it moves. */
export type Assignments = ReadonlyMap<number, string>;
