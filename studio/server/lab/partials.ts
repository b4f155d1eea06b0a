import { measurePartials } from '../../../analysis/fit/partials.js';
import { Analyser } from '../../../analysis/fit/spectrum.js';
import { NEPERS_PER_DECAY } from '../../../engine/context.js';
import { describePreset } from '../../../engine/instrument/describe.js';
import { isExciter, partsWhere } from '../../../engine/instrument/roles.js';
import type { Workshop } from '../../../engine/instrument/workshop.js';
import { Row, Setting } from '../../../engine/kernels/layout.js';
import { Surface } from '../../../engine/resonators/surface.js';
import { type HeardPartial, RATE_HERTZ } from '../../shared/protocol.js';
import { decibelsOf } from './bands.js';

const MOST_MODES = 80;
const WINDOW_SECONDS = 0.25;

/**
 * Call just after the note starts, and the result with its sound. A string's partials are measured. Those of
 * a bar, drum or plate form no series to look for, so they are read from its modes, at their levels in the sound.
 */
export function partialFinder(
  { preset, copiesOf }: Workshop,
  key: number,
): (samples: Float32Array) => HeardPartial[] {
  const played = copiesOf
    .get(partsWhere(preset, isExciter)[0]?.[1].on)
    ?.find(({ fundamentalHertz }) => fundamentalHertz > 0);
  if (!(played instanceof Surface)) {
    const nearHertz = describePreset(preset).pitched ? 440 * 2 ** ((key - 69) / 12) : undefined;
    return (samples) => measurePartials(samples, RATE_HERTZ, nearHertz);
  }
  const { rows, capacity, settings } = played.bank;
  const modes = Array.from({ length: Math.min(settings[Setting.modeCount], MOST_MODES) }, (_, mode) => ({
    hertz: (rows[Row.angle * capacity + mode] * RATE_HERTZ) / (2 * Math.PI),
    decaySeconds: NEPERS_PER_DECAY / (rows[Row.decay * capacity + mode] * RATE_HERTZ),
  }));
  return (samples) => {
    const analyser = new Analyser({ samples, sampleRateHertz: RATE_HERTZ }, WINDOW_SECONDS);
    const power = analyser.powerFrom(-WINDOW_SECONDS / 4);
    const reach = 2 * analyser.binHertz;
    return modes.map((mode) => ({
      ...mode,
      decibels: decibelsOf(Math.sqrt(analyser.band(power, mode.hertz - reach, mode.hertz + reach))),
    }));
  };
}
