import { type Channel, ChannelSlot } from './channel.js';
import { CHANNEL_COUNT } from './controllers.js';

/** The number of member channels in the lower zone, then in the upper one. */
export const ZONES_STATE_LENGTH = 2;

const LOWER = 0;
const UPPER = 1;
const LAST_CHANNEL = CHANNEL_COUNT - 1;
const MANAGER_BEND_RANGE_CENTS = 200;
const MEMBER_BEND_RANGE_CENTS = 4800;

/** The two MPE zones: the lower grows up from channel 1, the upper down from channel 16. */
export class Zones {
  constructor(
    private readonly state: Float64Array,
    private readonly channels: readonly Channel[],
  ) {}

  reset(mpe: boolean): void {
    this.state.fill(0);
    this.linkChannels();
    if (mpe) this.configure(this.channels[0], LAST_CHANNEL);
  }

  /** Follows an MPE configuration message. Returns a bit for each channel whose role changed. */
  configure(manager: Channel, requestedMembers: number): number {
    if (manager.index !== 0 && manager.index !== LAST_CHANNEL) return 0;
    const zone = manager.index === 0 ? LOWER : UPPER;
    const other = zone === LOWER ? UPPER : LOWER;
    const members = Math.min(LAST_CHANNEL, requestedMembers);
    const lowerBefore = this.channelBits(LOWER);
    const upperBefore = this.channelBits(UPPER);

    // The newer zone wins the channels that both ask for.
    this.state[zone] = members;
    if (members > 0)
      this.state[other] = Math.max(0, Math.min(this.state[other], CHANNEL_COUNT - 2 - members));
    this.linkChannels();

    const changed = (lowerBefore ^ this.channelBits(LOWER)) | (upperBefore ^ this.channelBits(UPPER));
    const configured = this.channelBits(zone);
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      const channel = this.channels[index];
      if ((configured >> index) & 1) {
        channel.state[ChannelSlot.bendRangeCents] =
          channel === manager ? MANAGER_BEND_RANGE_CENTS : MEMBER_BEND_RANGE_CENTS;
      } else if ((changed >> index) & 1) {
        channel.state[ChannelSlot.bendRangeCents] = -1;
      }
      channel.updateBend();
    }
    return changed;
  }

  /** Points each member channel at its manager. Call after `state` changes. */
  linkChannels(): void {
    const channels = this.channels;
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      if (index > 0 && index <= this.state[LOWER]) channels[index].manager = channels[0];
      else if (index < LAST_CHANNEL && index >= LAST_CHANNEL - this.state[UPPER]) {
        channels[index].manager = channels[LAST_CHANNEL];
      } else channels[index].manager = undefined;
    }
  }

  /** A bit for the zone's manager and for each member. */
  private channelBits(zone: number): number {
    const members = this.state[zone] | 0;
    if (members === 0) return 0;
    const bits = (1 << (members + 1)) - 1;
    return zone === LOWER ? bits : bits << (LAST_CHANNEL - members);
  }
}
