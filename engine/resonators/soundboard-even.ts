// The weights with which a row of modes follows a response curve as closely as its damping allows.
import { responseAt } from './body-radiation.js';

export interface SpacedMode {
  hertz: number;
  decayPerSecond: number;
  spacingHertz: number;
}

const PHASE_STEP_NEPERS = 0.05;
const PHASE_STEPS = 100;

/** Bode's relation: the phase at `hertz` of the minimum-phase filter with this amplitude. */
function minimumPhase(amplitudeAt: (hertz: number) => number, hertz: number): number {
  let sum = 0;
  for (let step = 0.5; step < PHASE_STEPS; step++) {
    const ratio = Math.exp(step * PHASE_STEP_NEPERS);
    sum += Math.log(amplitudeAt(hertz * ratio) / amplitudeAt(hertz / ratio)) / (ratio - 1 / ratio);
  }
  return (2 / Math.PI) * sum * PHASE_STEP_NEPERS;
}

/**
 * Factors on weights that would give `response` if the modes added in power. Modes of one sign add
 * in step, and set the real part of their sum. Without the phase, their skirts would hide a steep fall.
 */
export function evenFactors(modes: SpacedMode[], response: [number, number][]): number[] {
  const [lowHertz, highHertz] = [modes[0].hertz, modes[modes.length - 1].hertz];
  // Beyond its modes, a board moves as a spring or as a mass.
  const amplitudeAt = (hertz: number): number =>
    responseAt(response, Math.min(Math.max(hertz, lowHertz), highHertz)) *
    Math.min(hertz / lowHertz, 1, highHertz / hertz);
  return modes.map(({ hertz, decayPerSecond, spacingHertz }) => {
    const overlap = decayPerSecond / (2 * spacingHertz);
    // An even row of modes sums to a coth, whose mean square gives this.
    const inStep = overlap * (2 / Math.tanh(2 * overlap) - 1);
    return Math.cos(minimumPhase(amplitudeAt, hertz)) / Math.sqrt(inStep);
  });
}
