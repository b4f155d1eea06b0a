import type { Preset } from '../../engine/instrument/schema.js';
import { SYSEX_START } from '../files/midi-track.js';
import { isNoteOn, isProgramChange, type Sequence, trackSeconds } from '../files/sequence.js';

/** Who plays what. Presets that are the same object share an engine. */
export interface Casting {
  /** The presets that program changes choose, from number 0. Without them a program change is ignored. */
  programs?: readonly Preset[];
  /** Channels, from 1 to 16, that have an instrument of their own. Their program changes are ignored. */
  channels?: ReadonlyMap<number, Preset>;
}

/** One engine's share of a sequence. All the stems of a sequence end together. */
export interface Stem {
  preset: Preset;
  sequence: Sequence;
  noteCount: number;
}

export function channelOf(bytes: Uint8Array): number {
  return 1 + (bytes[0] & 0x0f);
}

/** The preset that each note-on starts on, by the message's place. */
function castNotes({ messages }: Sequence, first: Preset, casting: Casting): Map<number, Preset> {
  const players = new Map<number, Preset>();
  const chosen = new Map(casting.channels);
  // For channels with no program change of their own, such as those of an MPE zone.
  let latest = first;
  messages.forEach(({ bytes }, place) => {
    const channel = channelOf(bytes);
    if (isNoteOn(bytes)) players.set(place, chosen.get(channel) ?? latest);
    const program = isProgramChange(bytes) ? casting.programs?.[bytes[1]] : undefined;
    if (!program || casting.channels?.has(channel)) return;
    chosen.set(channel, program);
    latest = program;
  });
  return players;
}

/**
 * One stem for each preset that has a note to play, and one at least. `first` and the programs all hear
 * the channels that they share, so controllers outlast a program change and old notes still end. A channel
 * with an instrument of its own is heard by no other, whose strings its pedal would set ringing.
 */
export function splitIntoStems(sequence: Sequence, first: Preset, casting: Casting): Stem[] {
  const { programs = [], channels = new Map<number, Preset>() } = casting;
  const players = castNotes(sequence, first, casting);
  const endSeconds = trackSeconds(sequence);
  return [...new Set(players.size > 0 ? players.values() : [first])].map((preset) => {
    const shares = preset === first || programs.includes(preset);
    const messages = sequence.messages.filter(({ bytes }, place) => {
      if (isNoteOn(bytes)) return players.get(place) === preset;
      if (bytes[0] === SYSEX_START) return true;
      const owner = channels.get(channelOf(bytes));
      return owner ? owner === preset : shares;
    });
    const noteCount = messages.filter(({ bytes }) => isNoteOn(bytes)).length;
    return { preset, sequence: { messages, endSeconds }, noteCount };
  });
}
