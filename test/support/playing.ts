// Plays an engine in the test's own process.
import { Engine, type EngineOptions } from '../../engine/engine.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { loadPreset } from '../../host-bridge/presets/load.js';

/** Seconds, then a MIDI message. */
export type Event = [number, number, number, number];

export const note = (at: number, seconds: number, key: number, velocity = 80, channel = 0): Event[] => [
  [at, 0x90 + channel, key, velocity],
  [at + seconds, 0x80 + channel, key, 64],
];
export const controller = (at: number, number: number, value: number, channel = 0): Event[] => [
  [at, 0xb0 + channel, number, value],
];
/** `share` runs from -1 to 1. */
export function wheel(at: number, share: number, channel = 0): Event[] {
  const value = Math.min(Math.round(8192 * (1 + share)), 16383);
  return [[at, 0xe0 + channel, value % 128, value >> 7]];
}

/** A fresh copy, which a test may change. */
export const factoryPreset = (name: string): Preset => structuredClone(loadPreset(name).preset);

export const presetOf = (parts: object, rest: object = {}): Preset =>
  presetSchema.parse({ formatVersion: 1, range: [0, 127], voices: { count: 4 }, parts, ...rest });

export type PlayOptions = Partial<EngineOptions> & { block?: number };

export const engineFor = (preset: Preset, options: PlayOptions = {}) =>
  new Engine(preset, { sampleRateHertz: 48000, dry: true, kernels: loadNativeKernels(), ...options });

/** Dry, at 48 kHz and on the native kernels, unless told otherwise. `samples` is the left channel. */
export function play(
  instrument: Preset | Engine,
  events: Event[][],
  seconds: number,
  options: PlayOptions = {},
) {
  const engine = instrument instanceof Engine ? instrument : engineFor(instrument, options);
  const { sampleRateHertz: rate = 48000, block = 512 } = options;
  const samples = new Float32Array(Math.round(seconds * rate));
  const right = new Float32Array(samples.length);
  let at = 0;
  const renderTo = (end: number) => {
    while (at < end) {
      const frames = Math.min(end - at, block - (at % block));
      engine.render(samples, right, at, frames);
      at += frames;
    }
  };
  for (const [time, ...message] of events.flat().sort((a, b) => a[0] - b[0])) {
    if (time >= seconds) break;
    renderTo(Math.round(time * rate));
    engine.message(...message);
  }
  renderTo(samples.length);
  return { rate, samples, right, engine };
}

/** Plays with the books kept, and gives their error as a share of all the energy that went in. */
export function energyBalance(preset: Preset, events: Event[][], seconds: number, options: PlayOptions = {}) {
  const { engine } = play(preset, events, seconds, { ...options, kernels: typeScriptKernels, audited: true });
  const rows = engine.energy();
  const sum = (term: (row: (typeof rows)[number]) => number) =>
    rows.reduce((total, row) => total + term(row), 0);
  const error = sum((row) => row.storedJoules + row.lostJoules - row.suppliedJoules);
  return { rows, error: Math.abs(error) / sum((row) => Math.abs(row.suppliedJoules)), faults: engine.faults };
}
