// Recordings made by the engine, and the flaws that real ones have.
import type { Recording } from '../../analysis/fit/index.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { Random } from '../../engine/random.js';
import { note, play } from '../support/playing.js';

export function changed(preset: Preset, parts: Record<string, object>): Preset {
  const copy = structuredClone(preset);
  for (const [name, fields] of Object.entries(parts)) Object.assign(copy.parts[name], fields);
  return copy;
}

export function record(preset: Preset, key: number, seconds: number, sampleRateHertz = 48000): Recording {
  const single = { ...preset, voices: { ...preset.voices, count: 1 } };
  const { samples, right } = play(single, [note(0, 100, key)], seconds, { sampleRateHertz });
  return { name: `key ${key}`, samples: samples.map((left, at) => (left + right[at]) / 2), sampleRateHertz };
}

export function noise(frames: number, amplitude: number): Float32Array {
  const random = new Random(7);
  return Float32Array.from({ length: frames }, () => {
    random.draw();
    return amplitude * random.value;
  });
}

/** After half a second of waiting, at another level, with an offset, and with hiss some decibels under its peak. */
export function roughened(recording: Recording, hissDecibels: number): Recording {
  const lead = recording.sampleRateHertz / 2;
  const peak = recording.samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const samples = noise(lead + recording.samples.length, 0.5 * 10 ** (hissDecibels / 20)).map(
    (hiss, at) => 0.01 + hiss + (0.5 * (recording.samples[at - lead] ?? 0)) / peak,
  );
  return { ...recording, samples };
}
