import {
  CONTROLLER_COUNT,
  Controller,
  coarsePart,
  FINE_OFFSET,
  isCentred,
  NO_KEY,
  restingValue,
  WIDE_CENTRE,
} from './controllers.js';
import { HeldKeys } from './held-keys.js';
import { HALF_PEDAL_DAMPING, revealsContinuousPedal } from './pedal.js';
import type { VoiceMode } from './voice.js';

/** Slots of `Channel.state`. Slots 0 to 127 hold the controllers, from 0 to 1. */
export const ChannelSlot = {
  /** The pitch wheel, -1 to 1. */
  wheel: 128,
  pressure: 129,
  /** Negative while the preset's range applies, so that saved state suits any preset. */
  bendRangeCents: 130,
  /** RPN 1 as sent, 14 bits. */
  fineTuning: 131,
  coarseTuningSemitones: 132,
  /** Wheel and RPN tuning together. */
  bendSemitones: 133,
  /** What the sustain pedal leaves of the damper. */
  damping: 134,
  continuousPedal: 135,
  /** A `ModeRequest`. */
  modeRequest: 136,
  portamentoSeconds: 137,
  /** 1 while data entry goes to a non-registered parameter. */
  nonRegistered: 138,
  /** Twelve offsets in semitones, from C. */
  octaveTuning: 139,
  /** The controllers as sent, 0 to 127. */
  sent: 151,
} as const;

export const CHANNEL_STATE_LENGTH = ChannelSlot.sent + CONTROLLER_COUNT;

export const ModeRequest = { none: 0, mono: 1, poly: 2 } as const;

// Controller 5 spans a flick to a slow sweep in equal ratios. Until it is sent, a glide is plain to hear.
const SHORTEST_GLIDE_SECONDS = 0.005;
const LONGEST_GLIDE_SECONDS = 3;
const RESTING_GLIDE_SECONDS = 0.12;

/** What one MIDI channel has been told. All that outlives a note is in `state`. */
export class Channel {
  readonly keys = new HeldKeys();
  /** The manager of the MPE zone in which this is a member channel. */
  manager: Channel | undefined = undefined;
  /** Where portamento starts from. */
  lastKey = NO_KEY;
  /** The key that controller 84 named for the next note. */
  portamentoSource = NO_KEY;

  constructor(
    readonly index: number,
    readonly state: Float64Array,
    private readonly presetMode: VoiceMode,
    private readonly presetBendRangeCents: number,
  ) {}

  get mode(): VoiceMode {
    const request = this.state[ChannelSlot.modeRequest];
    if (request === ModeRequest.poly) return 'poly';
    return request === ModeRequest.mono && this.presetMode === 'poly' ? 'mono' : this.presetMode;
  }

  get bendRangeCents(): number {
    const cents = this.state[ChannelSlot.bendRangeCents] | 0;
    return cents < 0 ? this.presetBendRangeCents : cents;
  }

  /** Whether a message on `source` applies here: it is this channel, or its zone's manager. */
  hears(source: Channel): boolean {
    return source === this || source === this.manager;
  }

  /** The controller's last value, 0 to 127. */
  sent(controller: number): number {
    return this.state[ChannelSlot.sent + controller] | 0;
  }

  isOn(footswitch: number): boolean {
    return this.sent(footswitch) >= 64;
  }

  reset(): void {
    const state = this.state;
    state.fill(0);
    for (let controller = 0; controller < CONTROLLER_COUNT; controller++) {
      this.setController(controller, restingValue(controller));
    }
    this.deselectParameter();
    state[ChannelSlot.bendRangeCents] = -1;
    state[ChannelSlot.fineTuning] = WIDE_CENTRE;
    state[ChannelSlot.portamentoSeconds] = RESTING_GLIDE_SECONDS;
    this.keys.clear();
    this.lastKey = NO_KEY;
    this.portamentoSource = NO_KEY;
  }

  deselectParameter(): void {
    for (
      let controller: number = Controller.nonRegisteredFine;
      controller <= Controller.registered;
      controller++
    ) {
      this.setController(controller, 127);
    }
  }

  setController(controller: number, value: number): void {
    const state = this.state;
    state[ChannelSlot.sent + controller] = value;
    state[controller] = value / 127;

    // A coarse value stands alone until a fine one follows it.
    const coarse = coarsePart(controller);
    const position = coarse === controller ? value : Math.min(127, this.sent(coarse) + value / 128);
    if (!isCentred(coarse)) state[coarse] = position / 127;
    else state[coarse] = position <= 64 ? position / 128 : 0.5 + (position - 64) / 126;

    if (controller === Controller.sustain) this.moveSustainPedal(value);
    if (controller === Controller.portamentoTime || controller === Controller.portamentoTime + FINE_OFFSET) {
      state[ChannelSlot.portamentoSeconds] =
        SHORTEST_GLIDE_SECONDS * (LONGEST_GLIDE_SECONDS / SHORTEST_GLIDE_SECONDS) ** state[coarse];
    }
  }

  /** Call after a change to the wheel, its range or the RPN tuning. */
  updateBend(): void {
    const state = this.state;
    state[ChannelSlot.bendSemitones] =
      (state[ChannelSlot.wheel] * this.bendRangeCents) / 100 +
      (state[ChannelSlot.fineTuning] - WIDE_CENTRE) / WIDE_CENTRE +
      state[ChannelSlot.coarseTuningSemitones];
  }

  private moveSustainPedal(position: number): void {
    const state = this.state;
    if (revealsContinuousPedal(position)) state[ChannelSlot.continuousPedal] = 1;
    if (state[ChannelSlot.continuousPedal] === 1) state[ChannelSlot.damping] = HALF_PEDAL_DAMPING[position];
    else state[ChannelSlot.damping] = position >= 64 ? 0 : 1;
  }
}
