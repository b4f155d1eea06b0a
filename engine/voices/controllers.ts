/** The MIDI controller numbers that mean more than a value in their slot. */
export const Controller = {
  modulation: 1,
  breath: 2,
  portamentoTime: 5,
  dataEntry: 6,
  volume: 7,
  balance: 8,
  pan: 10,
  expression: 11,
  dataEntryFine: 38,
  sustain: 64,
  portamento: 65,
  sostenuto: 66,
  soft: 67,
  legato: 68,
  secondHold: 69,
  timbre: 74,
  portamentoSource: 84,
  dataIncrement: 96,
  dataDecrement: 97,
  nonRegisteredFine: 98,
  nonRegistered: 99,
  registeredFine: 100,
  registered: 101,
  allSoundOff: 120,
  resetControllers: 121,
  localControl: 122,
  allNotesOff: 123,
  monoOn: 126,
  polyOn: 127,
} as const;

export const CHANNEL_COUNT = 16;
export const KEY_COUNT = 128;
export const CONTROLLER_COUNT = 128;
export const NO_KEY = -1;

/** Controllers below this number have a fine part this many numbers up. */
export const FINE_OFFSET = 32;

/** The centre of a 14-bit value. */
export const WIDE_CENTRE = 8192;

export const POWER_ON_VOLUME = 100;

/**
 * What Reset All Controllers puts back: the list in RP-015, the other footswitches, and breath, which
 * would otherwise leave the channel silent once a wind controller is unplugged.
 */
export const RESETTABLE_CONTROLLERS = Uint8Array.of(
  Controller.modulation,
  Controller.breath,
  Controller.expression,
  Controller.sustain,
  Controller.portamento,
  Controller.sostenuto,
  Controller.soft,
  Controller.legato,
  Controller.secondHold,
);

/** Whether the controller is an offset either way from 64. */
export function isCentred(controller: number): boolean {
  return (
    controller === Controller.pan ||
    controller === Controller.balance ||
    (controller >= 71 && controller <= 79)
  );
}

/** The controller's value, 0 to 127, until one is sent. */
export function restingValue(controller: number): number {
  if (controller === Controller.volume) return POWER_ON_VOLUME;
  if (controller === Controller.breath || controller === Controller.expression) return 127;
  return isCentred(controller) ? 64 : 0;
}

/** The coarse controller that a fine one refines; any other controller is its own. */
export function coarsePart(controller: number): number {
  return controller >= FINE_OFFSET && controller < 2 * FINE_OFFSET ? controller - FINE_OFFSET : controller;
}
