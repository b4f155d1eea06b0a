import type { Engine } from '../../engine/engine.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { partialNear, type Sound, spectrumOf } from '../support/analysis.js';
import { type Event, engineFor, factoryPreset, play } from '../support/playing.js';

/** A factory piano with few voices, and with fields of its parts replaced. */
export function pianoWith(changes: Record<string, object> = {}, name = 'grand-piano'): Preset {
  const preset = factoryPreset(name);
  preset.voices.count = 6;
  for (const [part, fields] of Object.entries(changes)) Object.assign(preset.parts[part], fields);
  return preset;
}

/** Plays from silence each time, on one engine. */
export function playerOf(preset: Preset) {
  let engine: Engine | undefined;
  return (events: Event[][], seconds: number) => {
    engine ??= engineFor(preset);
    engine.reset();
    return play(engine, events, seconds);
  };
}

export const partialLevel = (sound: Sound, hertz: number, from: number, to: number, reachCents = 40) =>
  partialNear(spectrumOf(sound, from, to), hertz, reachCents).decibels;

/** A partial's level in windows of 0.1 s, one after the other. */
export const envelope = (sound: Sound, hertz: number) =>
  Array.from({ length: Math.floor((10 * sound.samples.length) / sound.rate) }, (_, index) =>
    partialLevel(sound, hertz, index / 10, (index + 1) / 10),
  );
