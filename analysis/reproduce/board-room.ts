// Measures a room's standing waves in the engine's output.
import { Engine } from '../../engine/engine.js';
import { presetSchema } from '../../engine/instrument/schema.js';

const RATE_HERTZ = 24000;
/** Means of this many samples keep everything below about 200 Hz. */
const DECIMATION = 24;
const CLICK_FRAME = 2400;
const SEARCH_STEPS = 60;

interface Ringing {
  rateHertz: number;
  samples: Float64Array;
}

/** The left channel after a click, with the click itself left out. */
export function roomRinging(room: object, seconds: number): Ringing {
  const parts = { source: { type: 'input' }, room: { type: 'room', ...room } };
  const engine = new Engine(presetSchema.parse({ formatVersion: 1, parts }), { sampleRateHertz: RATE_HERTZ });
  const start = CLICK_FRAME + DECIMATION;
  const frames = start + seconds * RATE_HERTZ;
  const [click, left, right] = [0, 1, 2].map(() => new Float32Array(frames));
  click.fill(0.5, CLICK_FRAME, start);
  engine.process(click, click, left, right, 0, frames);
  const samples = new Float64Array(Math.floor((frames - start) / DECIMATION));
  for (let frame = 0; frame < samples.length * DECIMATION; frame++) {
    samples[Math.floor(frame / DECIMATION)] += left[start + frame] / DECIMATION;
  }
  return { rateHertz: RATE_HERTZ / DECIMATION, samples };
}

/** Through a Hann window over the given time. */
export function amplitudeAt(
  { rateHertz, samples }: Ringing,
  hertz: number,
  fromSeconds = 0,
  toSeconds = samples.length / rateHertz,
): number {
  const part = samples.subarray(Math.round(fromSeconds * rateHertz), Math.round(toSeconds * rateHertz));
  let real = 0;
  let imaginary = 0;
  for (let index = 0; index < part.length; index++) {
    const value = part[index] * Math.sin((Math.PI * index) / part.length) ** 2;
    real += value * Math.cos((2 * Math.PI * hertz * index) / rateHertz);
    imaginary += value * Math.sin((2 * Math.PI * hertz * index) / rateHertz);
  }
  return (4 * Math.hypot(real, imaginary)) / part.length;
}

/** The strongest frequency within 3% of a guess. */
export function peakNear(ringing: Ringing, guessHertz: number): number {
  const trials = Array.from(
    { length: 2 * SEARCH_STEPS + 1 },
    (_, step) => guessHertz * (0.97 + (0.03 * step) / SEARCH_STEPS),
  );
  const amplitudes = trials.map((hertz) => amplitudeAt(ringing, hertz));
  return trials[amplitudes.indexOf(Math.max(...amplitudes))];
}
