import type { Preset } from '../../engine/instrument/schema.js';
import { isNoteOn, type Sequence } from '../files/sequence.js';
import { requireKind } from '../presets/kind.js';
import { type LoadedPreset, loadPreset } from '../presets/load.js';
import { type Casting, channelOf } from './stems.js';

/** The instruments of one render. */
export interface Cast extends Required<Casting> {
  preset: Preset;
  /** All that they were read from. */
  files: string[];
}

/** A preset that is named twice is loaded once, and so gets one engine. */
export function loadCast(
  first: string,
  programs: readonly string[] = [],
  channels: ReadonlyMap<number, string> = new Map(),
): Cast {
  const loaded = new Map<string, LoadedPreset>();
  const load = (name: string): Preset => {
    const found = loaded.get(name) ?? requireKind('instrument', loadPreset(name));
    loaded.set(name, found);
    return found.preset;
  };
  return {
    preset: load(first),
    programs: programs.map(load),
    channels: new Map([...channels].map(([channel, name]) => [channel, load(name)])),
    files: [...loaded.values()].flatMap(({ files }) => files),
  };
}

export function channelsWithNotes({ messages }: Sequence): number[] {
  const channels = new Set<number>();
  for (const { bytes } of messages) if (isNoteOn(bytes)) channels.add(channelOf(bytes));
  return [...channels].sort((a, b) => a - b);
}

/** An instrument with nothing to play most likely has the wrong channel, perhaps one counted from 0. */
export function idleChannelWarnings(sequence: Sequence, { channels }: Cast): string[] {
  const used = channels.size > 0 ? channelsWithNotes(sequence) : [];
  const heard = new Set(used.map((channel) => channels.get(channel)));
  const idle = [...channels].filter(([, preset]) => !heard.has(preset)).map(([channel]) => channel);
  if (idle.length === 0 || used.length === 0) return [];
  return [`channel ${idle.join(', ')} has an instrument but no notes; the notes are on ${used.join(', ')}`];
}
