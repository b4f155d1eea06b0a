// The weights with which a row of modes follows a response curve as closely as its damping allows.
import { responseAt } from './body-radiation.js';

export interface SpacedMode {
  hertz: number;
  decayPerSecond: number;
  spacingHertz: number;
}

const PHASE_STEP_NEPERS = 0.05;
const PHASE_STEPS = 100;

/** The steps of Bode's integral, in nepers of frequency, and the weight of each. */
const STEPS = Float64Array.from({ length: PHASE_STEPS }, (_, step) => (step + 0.5) * PHASE_STEP_NEPERS);
const WEIGHTS = STEPS.map((step) => PHASE_STEP_NEPERS / (Math.PI * Math.sinh(step)));

/** Bode's relation: the phase of the minimum-phase filter whose log amplitude runs straight between corners. */
function minimumPhase(logHertz: Float64Array, nepers: Float64Array, centre: number): number {
  let phase = 0;
  for (let side = -1; side <= 1; side += 2) {
    for (let step = 0, upper = 1; step < PHASE_STEPS; step++) {
      const at = centre + side * STEPS[step];
      while (logHertz[upper] < at) upper++;
      while (logHertz[upper - 1] >= at) upper--;
      const share = (at - logHertz[upper - 1]) / (logHertz[upper] - logHertz[upper - 1]);
      phase += side * WEIGHTS[step] * (nepers[upper - 1] + share * (nepers[upper] - nepers[upper - 1]));
    }
  }
  return phase;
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
  const reach = Math.exp((PHASE_STEPS + 1) * PHASE_STEP_NEPERS);
  const within = response.map(([hertz]) => hertz).filter((hertz) => hertz > lowHertz && hertz < highHertz);
  const corners = Float64Array.of(lowHertz / reach, lowHertz, ...within, highHertz, highHertz * reach).sort();
  const logHertz = corners.map(Math.log);
  const nepers = corners.map((hertz) => Math.log(amplitudeAt(hertz)));
  return modes.map(({ hertz, decayPerSecond, spacingHertz }) => {
    const overlap = decayPerSecond / (2 * spacingHertz);
    // An even row of modes sums to a coth, whose mean square gives this.
    const inStep = overlap * (2 / Math.tanh(2 * overlap) - 1);
    return Math.cos(minimumPhase(logHertz, nepers, Math.log(hertz))) / Math.sqrt(inStep);
  });
}
