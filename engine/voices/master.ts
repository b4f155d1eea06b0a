import { Controller, KEY_COUNT, POWER_ON_VOLUME } from './controllers.js';
import { Control } from './voice.js';

/** Slots of `Master.state`. */
export const MasterSlot = {
  /** An amplitude. */
  volume: 0,
  fineTuningSemitones: 1,
  coarseTuningSemitones: 2,
  /** 128 pitches in hertz from MIDI Tuning Standard messages; 0 where the starting tuning stands. */
  retunedHertz: 3,
} as const;

export const MASTER_STATE_LENGTH = MasterSlot.retunedHertz + KEY_COUNT;

const EQUAL_TEMPERAMENT_HERTZ = Float64Array.from(
  { length: KEY_COUNT },
  (_, key: number): number => 440 * 2 ** ((key - 69) / 12),
);

/** What applies to every channel: the pitch of each key, master tuning and master volume. */
export class Master {
  /** The pitch of each key; 0 for an unmapped one. */
  readonly keyHertz = new Float64Array(KEY_COUNT);
  private readonly startingHertz: Float64Array;

  constructor(
    readonly state: Float64Array,
    tuningHertz: Float64Array = EQUAL_TEMPERAMENT_HERTZ,
  ) {
    this.startingHertz = this.keyHertz.map((_, key: number): number =>
      Number.isFinite(tuningHertz[key]) ? Math.max(0, tuningHertz[key]) : 0,
    );
  }

  reset(): void {
    this.state.fill(0);
    this.state[MasterSlot.volume] = 1;
    this.updateKeys();
  }

  /** Call after `state` is replaced. */
  updateKeys(): void {
    for (let key = 0; key < KEY_COUNT; key++) {
      const retunedHertz = this.state[MasterSlot.retunedHertz + key];
      this.keyHertz[key] = retunedHertz > 0 ? retunedHertz : this.startingHertz[key];
    }
  }

  /** Sets gain and pan from their controllers in `controls`. General MIDI's volume curve is a square. */
  writeMix(controls: Float64Array): void {
    const volume = controls[Controller.volume] / (POWER_ON_VOLUME / 127);
    controls[Control.gain] = volume * volume * this.state[MasterSlot.volume];
    controls[Control.pan] = 2 * controls[Controller.pan] - 1;
  }
}
