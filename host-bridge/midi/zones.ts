import { channelOf, hasKey, kindOf, type MidiEvent, PROGRAM_CHANGE, transposed } from './event.js';

/** A further instrument on part of the keyboard. A split takes its keys from the main preset; a layer shares them. */
export interface Zone {
  kind: 'split' | 'layer';
  preset: string;
  /** Keys as played, before any transposition. */
  lowKey: number;
  highKey: number;
  /** 1 to 16; undefined for all. */
  channel?: number;
  transposeSemitones: number;
  levelDecibels: number;
}

/** Part 0 is the main preset, and zone `n` is part `n + 1`. */
export interface RoutedEvent extends MidiEvent {
  part: number;
}

function reaches(zone: Zone, bytes: Uint8Array): boolean {
  const channel = channelOf(bytes);
  if (channel === undefined) return true;
  if (zone.channel !== undefined && zone.channel !== channel) return false;
  // Otherwise one program change would turn every zone into the same instrument.
  if (kindOf(bytes) === PROGRAM_CHANGE) return ownsChannel(zone);
  return !hasKey(bytes) || (bytes[1] >= zone.lowKey && bytes[1] <= zone.highKey);
}

function ownsChannel(zone: Zone): boolean {
  return zone.kind === 'split' && zone.channel !== undefined && zone.lowKey === 0 && zone.highKey === 127;
}

function takesFromMain(zone: Zone, bytes: Uint8Array): boolean {
  if (zone.kind !== 'split' || channelOf(bytes) === undefined) return false;
  return (hasKey(bytes) || ownsChannel(zone)) && reaches(zone, bytes);
}

export function route(event: MidiEvent, zones: readonly Zone[], transposeSemitones: number): RoutedEvent[] {
  const routed: RoutedEvent[] = [];
  const add = (part: number, semitones: number): void => {
    const moved = transposed(event, transposeSemitones + semitones);
    if (moved) routed.push({ ...moved, part });
  };
  if (!zones.some((zone) => takesFromMain(zone, event.bytes))) add(0, 0);
  zones.forEach((zone, index) => {
    if (reaches(zone, event.bytes)) add(index + 1, zone.transposeSemitones);
  });
  return routed;
}
