import { expect, test } from 'vitest';
import type { Preset } from '../../engine/instrument/schema.js';
import { type GridBank, GridCell, Shape } from '../../engine/kernels/grid/layout.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import {
  bandDecibels,
  keyHertz,
  levelDecibels,
  partialNear,
  pitchErrorCents,
  spectrumOf,
} from '../support/analysis.js';
import { controller, type Event, factoryPreset, note, play, wheel } from '../support/playing.js';

test('the mod wheel turns a ringing string into a bar at the same pitch, and back', () => {
  const hertz = keyHertz(57);
  const sweep = Array.from({ length: 128 }, (_, step) => [
    controller(0.2 + step / 640, 1, step),
    controller(0.8 + step / 640, 1, 127 - step),
  ]).flat();
  const preset = factoryPreset('morphing-string');
  const [morphed, plain] = [sweep, []].map((events) => play(preset, [note(0, 2, 57), ...events], 1.4));
  const octaveDecibels = (sound: typeof plain, from: number) => {
    const spectrum = spectrumOf(sound, from, from + 0.25);
    return bandDecibels(spectrum, 1.9 * hertz, 2.1 * hertz) - partialNear(spectrum, hertz).decibels;
  };
  expect(octaveDecibels(plain, 0.55)).toBeGreaterThan(-15);
  expect(octaveDecibels(morphed, 0.55)).toBeLessThan(-60);
  expect(octaveDecibels(morphed, 1.15)).toBeGreaterThan(-20);
  for (const from of [0.25, 0.55, 0.85, 1.15])
    expect(Math.abs(pitchErrorCents(morphed, from, from + 0.2, hertz))).toBeLessThan(2);
  const returning = spectrumOf(morphed, 0.7, 1.2);
  expect(bandDecibels(returning, 16000, 24000) - bandDecibels(returning, 20, 16000)).toBeLessThan(-45);
});

/** Plays, and reads the string's count of intervals and the mass of each from its grid. */
function slide(preset: Preset, events: Event[][]) {
  const native = loadNativeKernels();
  if (!native) throw new Error('The addon is not built');
  const kernels = native.create();
  const grids: GridBank[] = [];
  const { addGrid } = kernels;
  kernels.addGrid = (columns, lines) => grids[grids.push(addGrid(columns, lines)) - 1];
  const sound = play(preset, events, 0.8, { kernels: { name: native.name, create: () => kernels } });
  const shapes = grids
    .map(({ cells }) => cells.subarray(GridCell.shape))
    .filter((shape) => shape[Shape.intervals] > 0);
  expect(shapes.length, 'strings played').toBe(1);
  const [shape] = shapes;
  return {
    sound,
    intervals: shape[Shape.intervals],
    kilograms: shape[Shape.intervals] * (shape[Shape.outputGain] / sound.rate) ** 2,
  };
}

test('the slide guitar’s string gets shorter under legato and bend', () => {
  const preset = factoryPreset('slide-guitar');
  const held = note(0, 1, 60);
  const still = slide(preset, [held]);
  for (const [events, semitones] of [
    [note(0.2, 1, 67), 7],
    [wheel(0.2, 1), 2],
  ] as const) {
    const { sound, intervals, kilograms } = slide(preset, [held, events]);
    expect(Math.abs(pitchErrorCents(sound, 0.45, 0.8, keyHertz(60 + semitones)))).toBeLessThan(2);
    expect(kilograms / still.kilograms).toBeCloseTo(2 ** (-semitones / 12), 2);
    expect(intervals / still.intervals).toBeCloseTo(2 ** (-semitones / 12), 2);
    expect(Math.abs(levelDecibels(sound, 0.2, 0.4) - levelDecibels(still.sound, 0.2, 0.4))).toBeLessThan(4);
    const moving = spectrumOf(sound, 0.1, 0.4);
    expect(bandDecibels(moving, 14000, 24000) - bandDecibels(moving, 20, 14000)).toBeLessThan(-70);
  }
  Object.assign(preset.parts.string, { slide: 0 });
  expect(slide(preset, [held, wheel(0.2, 1)]).kilograms / still.kilograms).toBeCloseTo(1, 6);
});
