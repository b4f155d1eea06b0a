import { type Channel, ChannelSlot } from './channel.js';
import { Controller } from './controllers.js';

/** Registered parameter numbers. */
export const Parameter = {
  none: -1,
  bendRange: 0,
  fineTuning: 1,
  coarseTuning: 2,
  mpeConfiguration: 6,
} as const;

const LARGEST_BEND_RANGE_CENTS = 12799;
const LARGEST_WIDE_VALUE = 16383;

export function isDataEntry(controller: number): boolean {
  return (
    controller === Controller.dataEntry ||
    controller === Controller.dataEntryFine ||
    controller === Controller.dataIncrement ||
    controller === Controller.dataDecrement
  );
}

/** The registered parameter that data entry on this channel sets. */
export function selectedParameter(channel: Channel): number {
  if (channel.state[ChannelSlot.nonRegistered] === 1) return Parameter.none;
  return (channel.sent(Controller.registered) << 7) | channel.sent(Controller.registeredFine);
}

/** Applies a data entry controller to the bend range or tuning. The steps are those of RP-018. */
export function enterData(channel: Channel, parameter: number, controller: number, value: number): void {
  const state = channel.state;
  const isCoarse = controller === Controller.dataEntry;
  const isFine = controller === Controller.dataEntryFine;
  const step = controller === Controller.dataIncrement ? 1 : -1;

  if (parameter === Parameter.bendRange) {
    let cents = channel.bendRangeCents;
    if (isCoarse) cents = 100 * value;
    else if (isFine) cents += Math.min(99, value) - (cents % 100);
    else cents += step;
    state[ChannelSlot.bendRangeCents] = Math.max(0, Math.min(LARGEST_BEND_RANGE_CENTS, cents));
  } else if (parameter === Parameter.fineTuning) {
    let tuning = state[ChannelSlot.fineTuning] | 0;
    if (isCoarse) tuning = value << 7;
    else if (isFine) tuning = (tuning & ~127) | value;
    else tuning += step;
    state[ChannelSlot.fineTuning] = Math.max(0, Math.min(LARGEST_WIDE_VALUE, tuning));
  } else if (parameter === Parameter.coarseTuning && !isFine) {
    const semitones = isCoarse ? value - 64 : state[ChannelSlot.coarseTuningSemitones] + step;
    state[ChannelSlot.coarseTuningSemitones] = Math.max(-64, Math.min(63, semitones));
  }
  channel.updateBend();
}
