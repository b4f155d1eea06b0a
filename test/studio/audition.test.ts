import { expect, test } from 'vitest';
import { ENGINE_STATE_LENGTH, type Engine } from '../../engine/engine.js';
import { PART_TYPES } from '../../engine/families/part-types.js';
import { structureOf } from '../../engine/instrument/revoice.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { listPresets } from '../../host-bridge/presets/catalogue.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { PLAIN_STRING } from '../../studio/page/state/plain-string.js';
import { checkDraft } from '../../studio/server/draft.js';
import { effectSource } from '../../studio/server/effect-source.js';
import { film } from '../../studio/server/lab/film.js';
import { portrait } from '../../studio/server/lab/portrait.js';
import { AuditionEngine } from '../../studio/server/sound/audition-engine.js';
import { applyEdits } from '../../studio/shared/edit-text.js';
import { curveOf, curveValue } from '../../studio/shared/fields.js';
import { type Film, FULL_SWING } from '../../studio/shared/protocol.js';
import { keyHertz, peakOf, pitchErrorCents } from '../support/analysis.js';
import { presetOf } from '../support/playing.js';

const sampleRateHertz = 48000;
const kernels = loadNativeKernels();
const newMemory = () => ({ gauges: new Int32Array(8), held: new Int32Array(16 * 128) });
const audition = (preset: Preset, memory = newMemory(), source?: Preset) =>
  new AuditionEngine({ preset, source, sampleRateHertz }, kernels, memory);

function plain(changes: Record<string, unknown> = {}): Preset {
  const edits = Object.entries(changes).map(([path, value]) => ({
    path: ['parts', ...path.split('.')],
    value,
  }));
  return checkDraft({ name: '', text: applyEdits(PLAIN_STRING, edits, {}, {}) }).preset as Preset;
}

function listen(engine: Engine, seconds: number) {
  const samples = new Float32Array(seconds * sampleRateHertz);
  engine.render(samples, samples.slice(), 0, samples.length);
  return { rate: sampleRateHertz, samples };
}

/** Every parameter that can change in place a tenth lower, or off zero if it is there. */
function shifted(preset: Preset): Preset {
  const other = structuredClone(preset);
  for (const part of Object.values(other.parts) as Record<string, unknown>[]) {
    if (part.type === 'unison') continue;
    for (const [name, { min, max }] of Object.entries(PART_TYPES[part.type as 'string'].parameters)) {
      const shift = (value: number) => Math.min(Math.max(value * 0.9 || (max - min) / 100, min), max);
      const points = curveOf(part[name]);
      part[name] = points
        ? curveValue(points.map(([key, value]) => [key, shift(value)]))
        : shift(part[name] as number);
    }
  }
  return other;
}

test.each(listPresets().filter(({ source }) => source === 'factory'))(
  '$name, revoiced, sounds as if newly built',
  ({ path }) => {
    const loaded = loadPreset(path).preset;
    const preset = { ...loaded, voices: { ...loaded.voices, count: 1 } };
    expect(structureOf(shifted(preset))).toBe(structureOf(preset));
    const isEffect = Object.values(preset.parts).some(({ type }) => type === 'input');
    const [revoiced, built] = [shifted(preset), preset].map((start) =>
      audition(start, newMemory(), isEffect ? plain() : undefined),
    );
    revoiced.revoice(preset);
    const [heard, wanted] = [revoiced, built].map((engine) => {
      engine.message(0x90, preset.range[0] + 12, 100);
      return listen(engine, 0.05).samples;
    });
    expect(Math.hypot(...wanted)).toBeGreaterThan(0);
    expect(Math.hypot(...heard.map((sample, at) => sample - wanted[at]))).toBe(0);
  },
);

test('a change to a piano’s strings needs a new engine', () => {
  const { preset } = loadPreset('grand-piano');
  const unison = Object.keys(preset.parts).find((name) => preset.parts[name].type === 'unison') as string;
  const other = {
    ...preset,
    parts: { ...preset.parts, [unison]: { ...preset.parts[unison], inharmonicity: 0.01 } },
  };
  expect(structureOf(other as Preset)).not.toBe(structureOf(preset));
});

test('a held note follows an edit within 20 ms', () => {
  const engine = audition(plain());
  engine.message(0x90, 57, 100);
  listen(engine, 0.1);
  engine.revoice(plain({ 'string.detuneCents': 300 }));
  expect(Math.abs(pitchErrorCents(listen(engine, 0.3), 0.02, 0.3, keyHertz(60)))).toBeLessThan(3);
});

test.each([{ 'string.kilogramsPerMetre': 1 }, { 'bridge.gainDecibels': 60 }])(
  'a held note does not blast at %j',
  (changes) => {
    const engine = audition(plain());
    engine.message(0x90, 57, 100);
    expect(peakOf(listen(engine, 0.1))).toBeLessThan(0.2);
    engine.revoice(plain(changes));
    // It reaches the ceiling, so without one it would have been louder.
    expect(peakOf(listen(engine, 0.2))).toBeCloseTo(0.25, 3);
  },
);

test('a new note lifts the ceiling without letting an old one through', () => {
  const engine = audition(plain());
  engine.message(0x90, 57, 100);
  listen(engine, 0.1);
  engine.revoice(plain({ 'string.kilogramsPerMetre': 1 }));
  listen(engine, 0.1);
  engine.message(0x90, 64, 100);
  expect(peakOf(listen(engine, 1))).toBeLessThan(0.25);
  engine.revoice(plain({ 'bridge.gainDecibels': 24 }));
  engine.message(0x90, 50, 127);
  expect(peakOf(listen(engine, 0.1))).toBeGreaterThan(0.5);
});

test('a new engine strikes the held keys again, under the ceiling', () => {
  const memory = newMemory();
  const [old, next] = [plain(), plain({ 'string.maxPartials': 8, 'bridge.gainDecibels': 50 })].map((preset) =>
    audition(preset, memory),
  );
  const state = new Float64Array(ENGINE_STATE_LENGTH);
  for (const [key, velocity] of [
    [57, 100],
    [60, 100],
    [60, 0],
  ])
    old.message(0x90, key, velocity);
  old.saveState(state);
  next.loadState(state);
  expect(next.activeVoices).toBe(1);
  expect(peakOf(listen(next, 0.1))).toBeCloseTo(0.25, 3);
});

const note = { key: 45, velocity: 100, macros: [] };

function framesOf({ points, columns, lines }: Film): number[][] {
  const all = [...new Int16Array(Uint8Array.from(Buffer.from(points, 'base64')).buffer)];
  return Array.from({ length: all.length / columns / lines }, (_, frame) =>
    all.slice(frame * columns * lines, (frame + 1) * columns * lines),
  );
}

test.each(['string', 'gridString'])(
  'the film of a %s shows the triangle of its pluck, and then its period',
  (type) => {
    const preset = plain({ string: { type }, 'finger.position': 0.3, 'finger.drawSeconds': 0.03 });
    const shot = film({ preset, sampleRateHertz }, { ...note, part: 'string', startSeconds: 0.02 }, kernels);
    const frames = framesOf(shot);
    const drawn = frames[0].map(Math.abs);
    expect(drawn.indexOf(Math.max(...drawn)) / (shot.columns - 1)).toBeCloseTo(0.3, 1);
    expect([drawn[0], drawn.at(-1)]).toEqual([0, 0]);
    const middle = frames.slice(-360).map((frame) => frame[64] / FULL_SWING);
    const rises = [...middle.keys()].filter((at) => middle[at - 1] < 0 && middle[at] >= 0);
    expect(1 / ((rises[2] - rises[1]) * shot.frameSeconds * keyHertz(45))).toBeCloseTo(1, 1);
  },
);

test.each(['plate', 'membrane', 'gridSurface'])('the film of a %s is a surface with a still rim', (type) => {
  const shot = film(
    {
      preset: presetOf({
        string: { type },
        finger: { type: 'pluck', on: 'string' },
        out: { type: 'pickup', from: 'string' },
      }),
      sampleRateHertz,
    },
    { ...note, part: 'string', startSeconds: 0.05 },
    kernels,
  );
  const [frame] = framesOf(shot);
  expect(shot.lines).toBeGreaterThan(1);
  expect(Math.max(...frame.map(Math.abs))).toBeGreaterThan(FULL_SWING / 10);
  expect(Math.max(...frame.slice(0, shot.columns).map(Math.abs))).toBeLessThan(FULL_SWING / 100);
});

test('a portrait gives the decay that was set, and energy that the damper takes', () => {
  const { partials, energy } = portrait(
    { preset: plain({ 'string.decaySeconds': 3, 'string.polarisations': 1 }), sampleRateHertz },
    note,
    kernels,
  );
  expect(partials[0].hertz).toBeCloseTo(110, 0);
  expect(partials[0].decaySeconds).toBeCloseTo(3, 0);
  const [{ joules }] = energy;
  expect(10 * Math.log10(joules[25] / joules[75])).toBeCloseTo(20.5, -0.3);
  expect(joules.at(-1)).toBeLessThan(joules[115] / 1e4);
});

test('an effect is heard with a guitar played into it', () => {
  const engine = audition(loadPreset('plate-reverb').preset, newMemory(), effectSource());
  engine.message(0x90, 57, 100);
  expect(peakOf(listen(engine, 0.2))).toBeGreaterThan(0.005);
});
