import { Engine } from '../../engine/engine.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { Random } from '../../engine/random.js';
import { type Event, engineFor, type PlayOptions } from '../support/playing.js';

export const RATE = 48000;

export function noise(seconds: number, amplitude = 0.1) {
  const random = new Random(5);
  return Float32Array.from({ length: Math.round(seconds * RATE) }, () => {
    random.draw();
    return amplitude * random.value;
  });
}

/** Puts a mono signal through an effect, in place as a plugin host does. */
export function through(
  effect: Preset | Engine,
  input: Float32Array,
  events: Event[][] = [],
  options: PlayOptions = {},
) {
  const engine = effect instanceof Engine ? effect : engineFor(effect, options);
  const { block = 512, sampleRateHertz: rate = RATE } = options;
  const [samples, right] = [input.slice(), input.slice()];
  let at = 0;
  const processTo = (end: number) => {
    while (at < end) {
      const frames = Math.min(end - at, block - (at % block));
      engine.process(samples, right, samples, right, at, frames);
      at += frames;
    }
  };
  for (const [time, ...message] of events.flat().sort((a, b) => a[0] - b[0])) {
    if (time * rate >= input.length) break;
    processTo(Math.round(time * rate));
    engine.message(...message);
  }
  processTo(input.length);
  return { rate, samples, right, engine };
}
