// One note of the instrument, measured.
import type { KernelBackend } from '../../../engine/kernels/kernels.js';
import { type NoteRequest, type Portrait, RATE_HERTZ, type Spectrogram } from '../../shared/protocol.js';
import type { Programme } from '../sound/deck-contract.js';
import { bandMeter, decibelsOf } from './bands.js';
import { partialFinder } from './partials.js';
import { Take } from './take.js';

const COLUMNS = 150;
const HELD_COLUMNS = 120;
const COLUMN_FRAMES = 960;
const WINDOW_SECONDS = 0.085;
const ROWS = 220;
const BAND = { lowHertz: 40, highHertz: 16000 };
const DEPTH_DECIBELS = 80;
const COSTED_VOICES = 6;
const COST_BLOCKS = 21;
const COST_BLOCK_FRAMES = 512;

function spectrogramOf(samples: Float32Array): Spectrogram {
  const measure = bandMeter({ samples, sampleRateHertz: RATE_HERTZ }, WINDOW_SECONDS, BAND, ROWS);
  const decibels = Array.from({ length: COLUMNS }, (_, column) =>
    measure((column * COLUMN_FRAMES) / RATE_HERTZ - WINDOW_SECONDS / 2),
  ).flat();
  const top = decibels.reduce((most, level) => Math.max(most, level), -90);
  const levels = Uint8ClampedArray.from(decibels, (level) => 255 * (1 + (level - top) / DEPTH_DECIBELS));
  const seconds = samples.length / RATE_HERTZ;
  return {
    ...BAND,
    columns: COLUMNS,
    rows: ROWS,
    seconds,
    levels: Buffer.from(levels.buffer).toString('base64'),
  };
}

/** The median block leaves out the moments at which another program had the core. */
function coreShare(take: Take): number {
  const milliseconds = Array.from({ length: COST_BLOCKS }, () => {
    const start = performance.now();
    take.render(COST_BLOCK_FRAMES);
    return performance.now() - start;
  }).sort((a, b) => a - b);
  return (milliseconds[COST_BLOCKS >> 1] * RATE_HERTZ) / (1000 * COST_BLOCK_FRAMES);
}

function costOf(
  programme: Programme,
  note: NoteRequest,
  kernels: KernelBackend | undefined,
): Portrait['cost'] {
  const take = new Take(programme, note.macros, kernels, COSTED_VOICES);
  take.press(note.key, note.velocity);
  const one = coreShare(take);
  const name = kernels?.name ?? 'TypeScript';
  if (programme.source) return { shared: one, voice: 0, voices: 0, kernels: name };
  for (let channel = 1; channel < COSTED_VOICES; channel++) take.press(note.key, note.velocity, channel);
  const voice = Math.min(Math.max((coreShare(take) - one) / (COSTED_VOICES - 1), 0), one);
  const { count, mode } = programme.preset.voices;
  return {
    shared: one - voice,
    voice,
    voices: mode === 'poly' ? count : 1,
    kernels: name,
  };
}

export function portrait(
  programme: Programme,
  note: NoteRequest,
  kernels: KernelBackend | undefined,
): Portrait {
  const take = new Take(programme, note.macros, kernels);
  const samples = new Float32Array(COLUMNS * COLUMN_FRAMES);
  const energy = [...take.engine.workshop.copiesOf.keys()]
    .reverse()
    .map((part) => ({ part, joules: [] as number[] }));
  take.press(note.key, note.velocity);
  const findPartials = partialFinder(take.engine.workshop, note.key);
  for (let column = 0; column < COLUMNS; column++) {
    if (column === HELD_COLUMNS) take.release(note.key);
    samples.set(take.render(COLUMN_FRAMES), column * COLUMN_FRAMES);
    for (const { part, joules } of energy) {
      const copies = take.engine.workshop.copiesOf.get(part) ?? [];
      joules.push(copies.reduce((sum, copy) => sum + (copy.storedJoules() || 0), 0));
    }
  }
  const held = samples.subarray(0, HELD_COLUMNS * COLUMN_FRAMES);
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return {
    spectrogram: spectrogramOf(samples),
    partials: findPartials(held),
    releaseSeconds: held.length / RATE_HERTZ,
    energy,
    peakDecibels: decibelsOf(peak),
    cost: costOf(programme, note, kernels),
  };
}
