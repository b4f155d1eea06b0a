import { type ParameterSpec, parameter } from '../instrument/parameter-spec.js';

/** The frequency at which `trebleDecaySeconds` is stated. */
export const TREBLE_HERTZ = 3000;

/** A resonator's two decay times, with its own defaults. */
export function decayParameters(
  sharedSeconds: number,
  trebleSeconds: number,
): Record<'decaySeconds' | 'trebleDecaySeconds', ParameterSpec> {
  return {
    decaySeconds: parameter(
      sharedSeconds,
      0.01,
      120,
      's',
      'Time to fall by 60 dB through the loss that all partials share.',
    ),
    trebleDecaySeconds: parameter(
      trebleSeconds,
      0.002,
      120,
      's',
      'The same for the loss that grows with frequency, at 3 kHz.',
    ),
  };
}
